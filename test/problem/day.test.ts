import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { firstMissing, isBetter, priceTour } from "../../src/problem/price.js";
import { Random } from "../../src/solver/core/random.js";
import { solveByAnnealing } from "../support/annealing.js";
import { bestRankOf, randomDay, rankOf } from "../support/days.js";
import { evaluateHere, faultOf, problemIn, solveHere } from "../support/in-thread.js";
import { permutations, randomStops, range } from "../support/instances.js";

const cases = readFileSync(new URL("../cases/day.jsonl", import.meta.url), "utf8")
  .trim()
  .split(/\r?\n/)
  .map((line) => JSON.parse(line));

/** Every order from stop 0, of every set of stops that the problem allows. */
function* toursOf(problem) {
  for (let set = 0; set < 2 ** (problem.size - 1); set++) {
    const served = range(problem.size).filter((stop) => stop === 0 || (set >> (stop - 1)) & 1);
    if (
      firstMissing(
        problem,
        Int32Array.from(range(problem.size), (stop) => served.indexOf(stop)),
      ) !== undefined
    )
      continue;
    for (const rest of permutations(served.slice(1))) yield priceTour(problem, Int32Array.of(0, ...rest));
  }
}

test.each(cases.filter((one) => one.expect.state))(
  "of all tours, the right one ranks first: $name",
  ({ request, expect: expected }) => {
    const best = [...toursOf(problemIn(request))].reduce((one, other) => (isBetter(other, one) ? other : one));
    const { state, objectiveValue, ...figures } = expected;
    expect(best.violations.length === 0).toBe(state === "SUCCEEDED");
    expect({ ...best, order: [...best.order] }).toMatchObject(figures);
    if (state === "SUCCEEDED") expect(best.objective).toBeCloseTo(objectiveValue, 3);
  },
);

test.each(cases.filter((one) => one.expect.status))("refused at once: $name", ({ request, expect: { mentions } }) => {
  const { kind, message } = faultOf(() => problemIn(request));
  expect([kind, mentions.filter((word) => !message.includes(word))]).toEqual(["invalid", []]);
});

test.each(cases.filter((one) => one.expect.state))("both searches find it: $name", ({ request, expect: expected }) => {
  const { state, objectiveValue, ...figures } = expected;
  for (const solve of [solveHere, solveByAnnealing]) {
    const tour = solve({ ...request, seed: 1, limits: { evaluations: 3000 } });
    expect(tour.violations.length === 0).toBe(state === "SUCCEEDED");
    if (state === "SUCCEEDED") expect(tour.objective).toBeCloseTo(objectiveValue, 3);
    if (solve === solveHere) expect(tour).toMatchObject(figures);
  }
});

function problemIfPossible(request) {
  try {
    return problemIn(request);
  } catch (error) {
    if (error.fault?.reason !== "IMPOSSIBLE_ROUTE") throw error;
  }
}

test("with every rule mixed on up to 7 stops, both searches find what an enumeration finds", () => {
  let feasible = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const request = { ...randomDay(new Random(seed)), seed, bound: true, limits: { evaluations: 1000 } };
    const best = bestRankOf(request);
    const note = `seed ${seed}`;
    if (problemIfPossible(request) === undefined) {
      expect(best, note).toBeUndefined();
      continue;
    }
    const [exact, annealed] = [solveHere(request), solveByAnnealing(request)];
    expect(exact.stopReason, note).toBe(best ? "OPTIMAL" : "EXHAUSTED");
    for (const tour of [exact, annealed]) {
      const { violations, lostPriority, lostStops, objective, startTime, finishTime } = tour;
      const claimed = violations.length > 0 ? undefined : [lostPriority, lostStops, objective, finishTime - startTime];
      expect([claimed, rankOf(request, tour.order)], note).toEqual([best, best]);
      expect(tour.lowerBound ?? -Infinity, note).toBeLessThanOrEqual(best?.[2] ?? Infinity);
    }
    if (best) feasible++;
  }
  expect(feasible).toBeGreaterThan(140);
});

const HORIZON = 150;

/** Every time at which the stops, in the order sent, can be finished from `start`. It tries all moves, minute by minute. */
function finishesFrom(start, { instance: { stops, matrix }, route: { breaks, open } }) {
  const finishes = new Set();
  const seen = new Set();
  const legInto = (place) => {
    const [from, to] = [place - 1, place % stops.length];
    return matrix[from][to] === 0 ? 0 : matrix[from][to] + stops[to].setupTime;
  };
  const finish = (clock, taken) => breaks.slice(taken).every(({ latest }) => clock <= latest) && finishes.add(clock);
  const step = (clock, place, left, taken) => {
    const state = `${clock} ${place} ${left} ${taken}`;
    if (clock > HORIZON || seen.has(state)) return;
    seen.add(state);
    const next = breaks[taken];
    if (next && clock >= next.earliest && clock <= next.latest) step(clock + next.duration, place, left, taken + 1);
    step(clock + 1, place, Math.max(0, left - 1), taken);
    if (left > 0) return;
    const { windows, serviceTime } = stops[place % stops.length];
    if (place === stops.length) return windows.every(({ latest }) => clock <= latest) && finish(clock, taken);
    if (windows.length > 0 && !windows.some(({ earliest, latest }) => clock >= earliest && clock <= latest)) return;
    if (open && place === stops.length - 1) finish(clock + serviceTime, taken);
    else step(clock + serviceTime, place + 1, legInto(place + 1), taken);
  };
  step(start, 0, 0, 0);
  return [...finishes];
}

function randomSchedule(random) {
  const span = (from, width) => {
    const earliest = from + random.below(20);
    return { earliest, latest: earliest + random.below(width) };
  };
  const stops = range(2 + random.below(3)).map((stop) => ({
    serviceTime: random.below(10),
    setupTime: random.below(3),
    windows:
      stop === 0
        ? range(random.below(2)).map(() => span(0, 130))
        : range(random.below(3)).map((i) => span(12 * stop + 25 * i, 20)),
  }));
  const route = {
    start: 0,
    open: random.below(2) === 0,
    latestStartTime: random.below(3) * 15,
    breaks: range(random.below(3)).map((i) => ({ ...span(5 + 25 * i, 14), duration: 1 + random.below(9) })),
    maxDuration: 40 + random.below(70),
    latestFinishTime: 60 + random.below(70),
    objective: ["COST", "FINISH_TIME", "DURATION"][random.below(3)],
  };
  return {
    instance: { stops, matrix: stops.map(() => stops.map(() => random.below(9))) },
    route,
    initialOrder: range(stops.length),
  };
}

test("an order's schedule is the best of all starts and all places for its breaks", () => {
  const random = new Random(1);
  const feasible = range(400).filter(() => {
    const request = randomSchedule(random);
    const { latestStartTime, maxDuration, latestFinishTime, objective } = request.route;
    const schedules = range(latestStartTime + 1)
      .flatMap((start) => finishesFrom(start, request).map((finish) => [start, finish]))
      .filter(([start, finish]) => finish - start <= maxDuration && finish <= latestFinishTime)
      .sort(([s1, f1], [s2, f2]) => (objective === "FINISH_TIME" && f1 - f2) || f1 - s1 - (f2 - s2) || s1 - s2);
    const { violations, startTime, finishTime } = evaluateHere(request);
    expect(violations.length === 0 ? [startTime, finishTime] : undefined, JSON.stringify(request)).toEqual(
      schedules[0],
    );
    return violations.length === 0;
  });
  expect([feasible.length > 100, feasible.length < 380]).toEqual([true, true]);
});

test("the rules of a day may stand in the query beside a file", () => {
  const query =
    "speed=1&startTime=8:00&break=30min@11:30-13:30&break=0:10@15:00-16:00&maxDuration=8h&capacity=800,12&skipIfNeeded";
  expect(problemIn("x,y\n0,0\n1,1", query).day).toMatchObject({
    breaks: [{ duration: 1800, earliest: 41_400, latest: 48_600 }, { duration: 600 }],
    maxDuration: 28_800,
    capacity: [800, 12],
    skipIfNeeded: true,
  });
  expect(faultOf(() => problemIn("x,y\n0,0", "break=lunch")).message).toContain("like 30min@11:30-13:30");
});

test("rules that do not bind leave a large instance to the plain search, and rules that do are kept", () => {
  const request = { instance: { stops: randomStops(600), speed: 1 }, seed: 1, limits: { evaluations: 3000 } };
  const plain = solveHere(request);
  const [first, second] = [plain.order[100], plain.order[300]];
  expect(solveHere({ ...request, route: { precedences: [{ before: second, after: first }] } }).cost).toBeCloseTo(
    plain.cost,
    6,
  );
  const stops = request.instance.stops.with(second, { ...request.instance.stops[second], windows: [{ latest: 2000 }] });
  const bound = solveHere({ ...request, instance: { stops, speed: 1 } });
  expect([bound.violations, bound.cost < 1.1 * plain.cost]).toEqual([[], true]);
});

test("on 60 stops with every rule, each tour is whole, and a day that may leave stops out is always feasible", () => {
  for (let seed = 1; seed <= 40; seed++) {
    const { instance, route } = randomDay(new Random(seed), 60);
    const request = {
      instance,
      route: { ...route, skipIfNeeded: true },
      seed,
      limits: { evaluations: seed % 4 === 0 ? 8000 : 300 },
    };
    const tour = solveHere(request);
    expect(tour.violations, `seed ${seed}`).toEqual([]);
    expect(rankOf(request, tour.order)?.[2], `seed ${seed}`).toBe(tour.objective);
    const again = solveHere({ ...request, initialOrder: tour.order, limits: { evaluations: 1 } });
    expect(isBetter(tour, again), `seed ${seed}`).toBe(false);
  }
});

test("shipments whose stops have further precedences are never lost in a crossover", () => {
  const shipments = range(9).map((i) => ({ pickup: 4 * i + 2, dropoff: 4 * i + 3 }));
  const precedences = shipments.flatMap(({ pickup, dropoff }) => [
    { before: pickup - 1, after: pickup },
    { before: dropoff, after: dropoff + 1 },
  ]);
  for (let seed = 1; seed <= 3; seed++) {
    const request = { instance: { stops: randomStops(37, seed) }, route: { shipments, precedences }, seed };
    const { order, violations } = solveHere({ ...request, limits: { evaluations: 40_000 } });
    expect([order.length, violations], `seed ${seed}`).toEqual([37, []]);
  }
});
