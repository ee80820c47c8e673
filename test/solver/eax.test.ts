import { expect, test } from "vitest";
import { quickCandidates } from "../../src/solver/candidates/nearest.js";
import { greedyTour } from "../../src/solver/construct/greedy.js";
import { AbCycles } from "../../src/solver/eax/ab-cycles.js";
import { Crossover } from "../../src/solver/eax/crossover.js";
import { blankFrequencies, EdgeFrequencies } from "../../src/solver/eax/edge-frequencies.js";
import { individualOf, weightOf } from "../../src/solver/eax/individual.js";
import { blankPopulation, Population } from "../../src/solver/eax/population.js";
import { solveHere } from "../support/in-thread.js";
import { expectHonestTour, randomMatrix, randomStops, range, tsplibOf } from "../support/instances.js";
import { edgeNames, randomTour, toolsFor } from "../support/tools.js";

const FIXED_EDGES = "FIXED_EDGES_SECTION\n1 50\n50 90\n7 8\n-1";
const REQUESTS = {
  points: { instance: { stops: randomStops(150) } },
  "one-way": { instance: { matrix: randomMatrix(150) } },
  "one-way, open": { instance: { matrix: randomMatrix(150) }, route: { start: 4, open: true } },
  "fixed edges": { instance: { file: tsplibOf(randomStops(150)).replace("EOF", FIXED_EDGES) }, route: { end: 3 } },
};
const kinds = Object.keys(REQUESTS);

test.each(kinds)("AB-cycles hold each leg in which two tours differ, once (%s)", (kind) => {
  const tools = toolsFor(REQUESTS[kind]);
  const { graph, budget, random } = tools;
  const { outgoing } = quickCandidates(graph, budget);
  const cycles = new AbCycles(graph.size, graph.directed, random);
  for (const draw of [() => randomTour(tools), () => greedyTour(graph, outgoing, budget, random)]) {
    const [a, b] = [draw(), draw()];
    cycles.trace(individualOf(a, 0), individualOf(b, 0));
    const taken = [[], []];
    for (const cycle of range(cycles.count)) {
      const nodes = cycles.nodes.slice(cycles.starts[cycle], cycles.starts[cycle + 1]);
      nodes.forEach((node, i) => {
        const next = nodes[(i + 1) % nodes.length];
        const ends = i % 2 === 0 ? [node, next] : [next, node];
        taken[i % 2].push((graph.directed ? ends : ends.sort((one, other) => one - other)).join("-"));
      });
    }
    const only = (one, other) => edgeNames(graph, one).filter((leg) => !edgeNames(graph, other).includes(leg));
    expect(taken.map((legs) => legs.sort())).toEqual([only(a, b), only(b, a)]);
    expect(cycles.count).toBeGreaterThan(0);
  }
});

test.each(kinds)("a population stays sound while it converges (%s)", (kind) => {
  const tools = toolsFor(REQUESTS[kind]);
  const { graph, budget, random } = tools;
  const candidates = quickCandidates(graph, budget);
  const data = blankPopulation(24, individualOf(randomTour(tools), 0));
  const crossover = new Crossover(graph, candidates.outgoing, random, budget, data.individuals[0]);
  const population = new Population(data, tools, candidates, crossover);
  for (const _ of data.individuals) population.step();
  const founded = data.individuals.map(weightOf);
  while (!population.hasConverged) population.step();

  const recounted = blankFrequencies(graph.size);
  for (const member of data.individuals) {
    const { order, positions } = member;
    expect(Array.from(order, (node) => positions[node])).toEqual(range(graph.size));
    expect(weightOf(member)).toBe(graph.tourWeight(order));
    expect(edgeNames(graph, graph.fixed.arrange(order))).toEqual(edgeNames(graph, order));
    new EdgeFrequencies(recounted, graph.directed).countTour(order, 1);
  }
  expect(data.frequencies).toEqual(recounted);
  expect(Math.min(...data.individuals.map(weightOf))).toBeLessThan(Math.min(...founded));
});

test.each(kinds)("taking every cycle at once gives the donor (%s)", (kind) => {
  const tools = toolsFor(REQUESTS[kind]);
  const { graph, budget, random } = tools;
  const { outgoing } = quickCandidates(graph, budget);
  const orders = [randomTour(tools), greedyTour(graph, outgoing, budget)];
  const [poor, good] = orders.map((order) => individualOf(order, graph.tourWeight(order)));
  const crossover = new Crossover(graph, outgoing, random, budget, poor);
  crossover.compare(poor, good);
  expect(crossover.absorbAll(poor)).toBe(true);
  expect([weightOf(poor), edgeNames(graph, poor.order)]).toEqual([weightOf(good), edgeNames(graph, good.order)]);
});

test.each([
  ["points", { stops: randomStops(60, 2) }],
  ["one-way", { matrix: randomMatrix(60, 2) }],
])("EAX finds what branch-and-bound proves (%s)", (_, instance) => {
  const proven = solveHere({ instance, algorithm: "branch-and-bound", limits: { timeMs: 60_000 } });
  for (const params of [{}, { population: 30 }]) {
    const found = solveHere({ instance, algorithm: "EAX", params, seed: 1, limits: { evaluations: 20_000 } });
    expectHonestTour(instance, found);
    expect([proven.stopReason, found.cost]).toEqual(["OPTIMAL", expect.closeTo(proven.cost, 6)]);
  }
});
