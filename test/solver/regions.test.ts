import { expect, test } from "vitest";
import { priceTour } from "../../src/problem/price.js";
import { descendFirst } from "../../src/solver/auto/first-descent.js";
import { improveLocalOptimum } from "../../src/solver/auto/plan.js";
import { optimiseByRegions } from "../../src/solver/auto/regions/passes.js";
import { Budget, unlessStopped } from "../../src/solver/core/budget.js";
import { Incumbent } from "../../src/solver/core/incumbent.js";
import { Team } from "../../src/solver/parallel/team.js";
import { randomStops, tsplibOf } from "../support/instances.js";
import { fileWithFixedEdges, randomTour, toolsFor } from "../support/tools.js";

const stops = randomStops(1200);
const FIXED_EDGES = "FIXED_EDGES_SECTION\n1 50\n50 90\n7 8\n-1";

function afterFirstDescent(request, team) {
  const tools = toolsFor(request);
  const { graph } = tools;
  const reported = [];
  const host = {
    shouldStop: () => false,
    noteImprovement() {},
    report: (order) => void reported.push(priceTour(graph.problem, order)),
  };
  const budget = new Budget(host, 40_000);
  const incumbent = new Incumbent(graph, budget, host, undefined);
  incumbent.offerBuilt(randomTour(tools));
  const search = { ...tools, budget, incumbent, team };
  return { ...descendFirst(search), search, reported };
}

test.each([
  ["a round trip", { instance: { stops } }],
  [
    "an open route on the globe",
    { instance: { stops: stops.map(({ x, y }) => ({ lat: x / 99, lon: y / 99 })) }, route: { open: true } },
  ],
  [
    "fixed edges and ends",
    { instance: { file: tsplibOf(stops).replace("EOF", FIXED_EDGES) }, route: { start: 5, end: 3 } },
  ],
  ["one-way fixed edges", { instance: fileWithFixedEdges(1200, 1, "ATSP") }],
])("regions improve a local optimum, and keep the tour whole (%s)", (_, request) => {
  const { search, candidates, share, reported } = afterFirstDescent(request);
  const { graph, incumbent } = search;
  const before = reported.at(-1).cost;

  unlessStopped(() => optimiseByRegions(search, candidates, share, improveLocalOptimum));
  incumbent.flush();
  expect(incumbent.weight).toBe(graph.tourWeight(incumbent.order));
  expect(new Set(incumbent.order).size).toBe(graph.size);
  expect(reported.flatMap(({ violations }) => violations)).toEqual([]);
  expect(reported.at(-1).cost).toBeLessThan(0.99 * before);
});

test("while it sweeps, the leader counts its helpers' evaluations and tells them how much is spent", () => {
  const briefings = [];
  const team = new Team((briefing) => {
    briefings.push(briefing);
    briefing.uncounted[0] += 100;
  });
  const { search, candidates, share } = afterFirstDescent({ instance: { stops } }, team);
  unlessStopped(() => optimiseByRegions(search, candidates, share, improveLocalOptimum));
  expect(briefings[0].uncounted[0]).toBe(0);
  expect(briefings[0].spentShare[0]).toBeGreaterThan(0.9);
});
