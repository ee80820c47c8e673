import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { nearestCandidates, quickCandidates, withSecondNeighbours } from "../../src/solver/candidates/nearest.js";
import { greedyTour } from "../../src/solver/construct/greedy.js";
import { AbCycles } from "../../src/solver/eax/ab-cycles.js";
import { individualOf, weightOf } from "../../src/solver/eax/individual.js";
import { Offspring } from "../../src/solver/eax/offspring.js";
import { DoubleBridge } from "../../src/solver/lk/double-bridge.js";
import { LinKernighan } from "../../src/solver/lk/lin-kernighan.js";
import { Or3opt } from "../../src/solver/lk/or-3opt.js";
import { ArrayTour } from "../../src/solver/tour/array-tour.js";
import { TwoLevelTour } from "../../src/solver/tour/two-level-tour.js";
import { WorkingTour } from "../../src/solver/tour/working-tour.js";
import { legsOf, randomMatrix, randomStops, range } from "../support/instances.js";
import { fileWithFixedEdges, randomTour, toolsFor } from "../support/tools.js";

const KINDS = {
  points: (size, seed) => ({ stops: randomStops(size, seed) }),
  "lat/lon": (size, seed) => ({ stops: randomStops(size, seed).map(({ x, y }) => ({ lat: x / 20, lon: y / 20 })) }),
  "a symmetric matrix": (size, seed) => ({ matrix: randomMatrix(size, seed, { symmetric: true }) }),
  "an asymmetric matrix": (size, seed) => ({ matrix: randomMatrix(size, seed) }),
  "points with fixed edges": (size, seed) => fileWithFixedEdges(size, seed, "TSP"),
  "points with one-way fixed edges": (size, seed) => fileWithFixedEdges(size, seed, "ATSP"),
  "MAN_2D with one-way fixed edges": (size, seed) => fileWithFixedEdges(size, seed, "ATSP", "MAN_2D"),
};
const CANDIDATES = [
  (graph, budget) => quickCandidates(graph, budget),
  (graph, budget) => nearestCandidates(graph, 5, budget),
  (graph, budget) => withSecondNeighbours(graph, quickCandidates(graph, budget), budget),
];
const cases = fc.record({
  size: fc.integer({ min: 10, max: 70 }),
  seed: fc.nat(),
  route: fc.constantFrom({}, { open: true }, { start: 7, open: true }, { start: 7, end: 8 }),
  candidatesOf: fc.constantFrom(...CANDIDATES),
  depth: fc.integer({ min: 2, max: 12 }),
});

/** A graph under random penalties. `lengthOf` sums weights that were read before them, and so shares no bookkeeping. */
function setUp(kind, { size, seed, route, candidatesOf }) {
  const tools = toolsFor({ instance: KINDS[kind](size, seed), route }, { seed });
  const { graph, budget, random } = tools;
  const weights = range(graph.size).map((from) => range(graph.size).map((to) => graph.weight(from, to)));
  const lengthOf = (order) => legsOf([...order]).reduce((sum, [from, to]) => sum + weights[from][to], 0);
  const spread = Math.abs(weights[5][9]) / 2;
  graph.setPenalties(
    graph.penalties.map(() => spread * random.fraction()),
    budget,
  );
  const isWhole = (order) =>
    new Set(order).size === graph.size &&
    legsOf([...order]).filter(([from, to]) => graph.fixed.has(from, to)).length === graph.size - graph.fixed.pathCount;
  return { ...tools, tools, candidates: candidatesOf(graph, budget), lengthOf, isWhole };
}

/** `changesIn` returns what each change claimed and what it did, and must find some over all the cases. */
function expectHonestChanges(changesIn) {
  let count = 0;
  const holds = (drawn) => {
    const changes = changesIn(drawn);
    expect(changes.filter(({ claimed, actual, isWhole }) => claimed !== actual || !isWhole)).toEqual([]);
    count += changes.length;
  };
  fc.assert(fc.property(cases, holds), { seed: 12, numRuns: 30 });
  expect(count).toBeGreaterThan(100);
}

describe.each(Object.keys(KINDS))("on %s", (kind) => {
  test.each([{ Tour: ArrayTour }, { Tour: TwoLevelTour }])(
    "a Lin-Kernighan move, a kick and its undoing change the tour by the gain that they report ($Tour.name)",
    ({ Tour }) => {
      expectHonestChanges((drawn) => {
        const { tools, graph, budget, candidates, lengthOf, isWhole } = setUp(kind, drawn);
        const order = randomTour(tools);
        const tour = Object.assign(new WorkingTour(graph, order), { cycle: new Tour(order) });
        const moves = graph.directed
          ? new Or3opt(graph, candidates, tour, budget, drawn.depth)
          : new LinKernighan(graph, candidates.outgoing, tour, budget, drawn.depth);
        const bridge = new DoubleBridge(tools, candidates.outgoing, tour, 5);
        const changes = [];
        const record = (change) => {
          const before = { weight: tour.weight, length: lengthOf(tour.toOrder()) };
          const isImprovement = change();
          const [claimed, actual] = [before.weight - tour.weight, before.length - lengthOf(tour.toOrder())];
          if (isImprovement !== undefined) expect(Math.sign(actual)).toBe(isImprovement ? 1 : 0);
          if (claimed !== 0 || actual !== 0) changes.push({ claimed, actual, isWhole: isWhole(tour.toOrder()) });
        };
        for (const node of range(graph.size)) record(() => moves.improveAt(node));
        tour.checkpoint();
        record(() => bridge.kick(bridge.drawCentre()));
        while (tour.active.length > 0) record(() => moves.improveAt(tour.active.pop()));
        record(() => tour.rollBack());
        return changes;
      });
    },
  );

  test.each([0, 10])("an offspring with up to %d more AB-cycles gains what it reports", (extraCycles) => {
    expectHonestChanges((drawn) => {
      const { tools, graph, budget, random, candidates, lengthOf, isWhole } = setUp(kind, drawn);
      const noisyGreedy = () => greedyTour(graph, candidates.outgoing, budget, random);
      const individual = (order) => individualOf(order, graph.tourWeight(order));
      const cycles = new AbCycles(graph.size, graph.directed, random);
      return [randomTour(tools), randomTour(tools), noisyGreedy()].map(individual).flatMap((parent) => {
        const offspring = new Offspring(graph, candidates.outgoing, budget, parent);
        cycles.trace(parent, individual(noisyGreedy()));
        cycles.weigh(graph);
        return range(cycles.count).flatMap((cycle) => {
          const before = lengthOf(parent.order);
          if (!offspring.make(parent, cycles, cycle, extraCycles)) return [];
          offspring.replaceParent(undefined);
          expect(weightOf(parent)).toBe(lengthOf(parent.order));
          return { claimed: offspring.gain, actual: before - lengthOf(parent.order), isWhole: isWhole(parent.order) };
        });
      });
    });
  });
});
