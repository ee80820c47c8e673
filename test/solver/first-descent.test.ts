import { expect, test } from "vitest";
import { priceTour } from "../../src/problem/price.js";
import { quickCandidates } from "../../src/solver/candidates/nearest.js";
import { Multilevel } from "../../src/solver/construct/multilevel.js";
import { solveHere } from "../support/in-thread.js";
import { randomMatrix, randomStops, range } from "../support/instances.js";
import { clusteredStops } from "../support/paper-run.js";
import { fileWithFixedEdges, toolsFor } from "../support/tools.js";

test.each([
  ["clusters", { instance: { stops: clusteredStops(400) } }],
  ["an open route with both ends", { instance: { stops: clusteredStops(400) }, route: { start: 5, end: 9 } }],
  ["one-way costs", { instance: { matrix: randomMatrix(200) }, route: { open: true } }],
  ["fixed edges", { instance: fileWithFixedEdges(300, 1, "TSP") }],
  ["one-way fixed edges", { instance: fileWithFixedEdges(300, 1, "ATSP") }],
  ["stops that coincide", { instance: { stops: range(300).map((i) => ({ x: i % 3, y: 0 })) } }],
])("a multilevel tour of %s has each node once, and every required edge", (_, request) => {
  const tools = toolsFor(request);
  const { graph, budget, random } = tools;
  const multilevel = new Multilevel(tools, quickCandidates(graph, budget));
  const required = (tour) => tour.filter((node, at) => graph.weight(node, tour[(at + 1) % tour.length]) < 0).length;
  for (const tour of [multilevel.tour(3), multilevel.tour(3, random)]) {
    expect([...tour].sort((a, b) => a - b)).toEqual(range(graph.size));
    expect(required(tour)).toBeGreaterThanOrEqual(required(graph.fixed.clone().arrange(Int32Array.from(tour).sort())));
  }
});

/** A patch of about 100 km, turned so that its middle comes to lie at this latitude and longitude. */
function patchAt(lat, lon) {
  const radians = Math.PI / 180;
  return randomStops(600).map(({ x, y }) => {
    const [east, north] = [x, y].map((along) => (along / 1000 - 0.5) * radians);
    const outward = Math.cos(lat * radians) - north * Math.sin(lat * radians);
    const polar = Math.sin(lat * radians) + north * Math.cos(lat * radians);
    const turned = lon + Math.atan2(east, outward) / radians;
    return { lat: Math.atan2(polar, Math.hypot(outward, east)) / radians, lon: ((turned + 540) % 360) - 180 };
  });
}

test.each([
  ["the north pole", 90, 0],
  ["the south pole", -90, 30],
  ["the antimeridian", -17, 180],
])("stops round %s get the candidates that they would get anywhere, and as good a tour", (_, lat, lon) => {
  const [there, elsewhere] = [patchAt(lat, lon), patchAt(48, 16)].map((stops) => {
    const { graph, budget } = toolsFor({ instance: { stops } });
    const { order } = solveHere({ instance: { stops }, seed: 1, limits: { evaluations: 3000, timeMs: 3.6e6 } });
    const { counts, entries, stride } = quickCandidates(graph, budget).outgoing;
    const legsFrom = (node) =>
      range(counts[node]).map((i) => `${graph.stopOf[node]}-${graph.stopOf[entries[node * stride + 2 * i + 1]]}`);
    return { legs: range(graph.size).flatMap(legsFrom), cost: priceTour(graph.problem, order).cost };
  });
  // The patch may lie turned on the map, which changes a few lists.
  expect(there.legs.filter((leg) => !elsewhere.legs.includes(leg)).length).toBeLessThan(0.005 * there.legs.length);
  expect(there.cost / elsewhere.cost).toBeCloseTo(1, 2);
});
