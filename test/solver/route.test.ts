import { expect, test } from "vitest";
import { assistWithRoute } from "../../src/solver/constrained/assist.js";
import { BestRoute } from "../../src/solver/constrained/best.js";
import { Crossover } from "../../src/solver/constrained/crossover.js";
import { NEIGHBOURS, nearnessOf } from "../../src/solver/constrained/nearness.js";
import { Network } from "../../src/solver/constrained/network.js";
import { Ordering } from "../../src/solver/constrained/ordering.js";
import { Route } from "../../src/solver/constrained/route.js";
import { Teammates } from "../../src/solver/constrained/teammates.js";
import { Budget, unlessStopped } from "../../src/solver/core/budget.js";
import { Random } from "../../src/solver/core/random.js";
import { newBoardMemory, RouteBoard } from "../../src/solver/parallel/route-board.js";
import { randomDay, rankOf } from "../support/days.js";
import { problemIn } from "../support/in-thread.js";
import { range } from "../support/instances.js";

const SIZE = 25;
const budget = new Budget({ shouldStop: () => false }, Infinity);

function setUp(seed) {
  const random = new Random(seed);
  const { instance, route: rules } = randomDay(random, SIZE);
  const network = new Network(problemIn({ instance, route: { ...rules, skipIfNeeded: true } }));
  const randomOrder = () => {
    const others = Int32Array.from(range(SIZE).slice(1));
    random.shuffle(others);
    return Int32Array.of(0, ...others.subarray(random.below(8)));
  };
  const routeOf = (order) => {
    const route = new Route(network, budget);
    route.setPenalty(2);
    route.load(order);
    return route;
  };
  return { random, network, randomOrder, routeOf };
}

function changeAtRandom(route, random) {
  const cuts = [...new Set(range(3).map(() => route.firstCut + random.below(route.lastCut - route.firstCut + 1)))];
  cuts.sort((one, other) => one - other);
  const leftOut = range(SIZE).filter((stop) => route.places[stop] < 0);
  const kind = random.below(4);
  if (kind === 0 && cuts.length === 3) route.swap(...cuts);
  else if (kind === 1 && cuts.length > 1) route.reverse(cuts[0], cuts[1]);
  else if (kind === 2) {
    const stops = Int32Array.from(cuts.slice(1), (cut) => route.path[cut]);
    route.remove(stops, stops.length);
  } else if (leftOut.length > 0) route.insert(leftOut[random.below(leftOut.length)], cuts[0]);
}

test("after any changes and undoing, a route's running figures are those of its order loaded afresh", () => {
  const figuresOf = (route) => [
    route.score.toFixed(6),
    route.excess.toFixed(6),
    route.lostPriority,
    route.lostStops,
    [...route.places],
  ];
  for (let seed = 1; seed <= 30; seed++) {
    const { random, randomOrder, routeOf } = setUp(seed);
    const route = routeOf(randomOrder());
    for (let step = 0; step < 40; step++) {
      route.save();
      for (let changes = 1 + random.below(4); changes > 0; changes--) {
        changeAtRandom(route, random);
        // Leaves the segments summed up to different places.
        route.sums.upTo(random.below(route.end));
        route.sums.from(1 + random.below(route.end));
      }
      if (random.below(2)) route.restore();
      expect(figuresOf(route), `seed ${seed}, step ${step}`).toEqual(figuresOf(routeOf(route.toOrder())));
    }
  }
});

test("a child is one route from the start, and weighs what the crossover says", () => {
  let children = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const { random, network, randomOrder, routeOf } = setUp(seed);
    const route = routeOf(randomOrder());
    const successors = Int32Array.from(range(network.size * NEIGHBOURS), () => random.below(SIZE));
    const crossover = new Crossover(route, successors, { random, budget });
    crossover.setDonor(randomOrder());
    for (let child = crossover.breed(); child !== undefined; child = crossover.breed(), children++) {
      const { weight, lostWorth } = routeOf(child);
      expect([child[0], new Set(child).size]).toEqual([0, child.length]);
      expect(weight + lostWorth - route.weight - route.lostWorth).toBe(crossover.loss);
    }
  }
  expect(children).toBeGreaterThan(100);
});

test("on a board, each thread reads the newest order of every other, once", () => {
  const memory = newBoardMemory(4);
  const [leader, first, second] = range(3).map((thread) => new RouteBoard(memory, thread));
  const newTo = (board) => [...board.readNew()].map((order) => [...order]);
  first.post(Int32Array.of(0, 1, 2, 3));
  first.post(Int32Array.of(0, 2));
  second.post(Int32Array.of(0, 3, 1));
  expect([newTo(leader), newTo(leader), newTo(first)]).toEqual([
    [
      [0, 2],
      [0, 3, 1],
    ],
    [],
    [[0, 3, 1]],
  ]);
  expect(leader.orders).toHaveLength(2);
});

test("a helper's routes reach the leader, and are sound", () => {
  const { instance, route: rules } = randomDay(new Random(3), 60);
  const day = { instance, route: { ...rules, skipIfNeeded: true } };
  const problem = problemIn(day);
  const spare = new Route(new Network(problem), budget);
  const reports = [];
  const best = new BestRoute({ noteImprovement: () => {}, report: (order) => void reports.push([...order]) }, budget);
  const board = newBoardMemory(problem.size);
  const nearness = nearnessOf(spare.network, new Ordering(problem), 1, { graph: { isMatrix: true }, budget });
  const work = { board, nearness, scales: spare.evaluator.scales, order: Int32Array.of(0) };
  unlessStopped(() => assistWithRoute(problem, work, 1, new Random(1), new Budget({ shouldStop: () => false }, 3000)));
  new Teammates(new RouteBoard(board, 0), best, spare).exchange();
  expect([reports.length, reports[0].length > 3, rankOf(day, reports[0]) !== undefined]).toEqual([1, true, true]);
});
