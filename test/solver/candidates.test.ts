import { expect, test } from "vitest";
import { Triangulation } from "../../src/solver/geometry/delaunay.js";
import { randomMatrix, randomStops, range } from "../support/instances.js";
import { clusteredStops } from "../support/paper-run.js";
import { fileWithFixedEdges, randomTour, toolsFor } from "../support/tools.js";

const SHAPES = {
  scattered: randomStops(200),
  clusters: clusteredStops(200),
  grid: range(196).map((i) => ({ x: i % 14, y: Math.floor(i / 14) })),
  line: range(100).map((i) => ({ x: i, y: 0 })),
  ring: range(100).map((i) => ({ x: Math.cos(i), y: Math.sin(i) })),
};

function triangulate(stops) {
  const { graph, budget } = toolsFor({ instance: { stops } });
  const ends = new Triangulation(graph.points, budget).edges();
  return { graph, legs: range(ends.length / 2).map((leg) => `${ends[2 * leg]}-${ends[2 * leg + 1]}`) };
}

test.each(Object.keys(SHAPES))("a triangulation of a %s holds each leg whose own circle is empty", (shape) => {
  const { graph, legs } = triangulate(SHAPES[shape]);
  const nodes = range(graph.size);
  const squared = (a, b) => graph.trueCost(a, b) ** 2;
  const isClear = (a, b) =>
    nodes.every((c) => c === a || c === b || squared(a, c) + squared(c, b) > 1.001 * squared(a, b));
  const clear = nodes.flatMap((a) => nodes.filter((b) => a < b && isClear(a, b)).map((b) => `${a}-${b}`));
  expect(clear.length).toBeGreaterThanOrEqual(graph.size - 1);
  expect(legs).toEqual(expect.arrayContaining(clear));
  expect(new Set(legs).size).toBe(legs.length);
  expect(legs.length).toBeLessThan(3 * graph.size);
});

test("stops that coincide all get neighbours", () => {
  const { graph, legs } = triangulate(range(300).map((i) => ({ x: i % 2, y: 0 })));
  expect(new Set(legs.flatMap((leg) => leg.split("-"))).size).toBe(graph.size);
});

test.each([
  ["points", { stops: randomStops(50) }],
  ["a matrix", { matrix: randomMatrix(50) }],
  ["points with one-way fixed edges", fileWithFixedEdges(50, 1, "ATSP")],
])("penalties on %s change the legs but no tour's weight, and required legs stay negative", (_, instance) => {
  const tools = toolsFor({ instance, route: { start: 7, open: true } });
  const { graph, budget, random } = tools;
  const tour = randomTour(tools);
  const weights = () => Array.from(tour, (node, i) => graph.weight(node, tour[(i + 1) % tour.length]));
  const before = { legs: weights(), total: graph.tourWeight(tour) };
  for (const spread of [1e3, 1e12]) {
    graph.setPenalties(
      graph.penalties.map(() => spread * (random.fraction() - 0.5)),
      budget,
    );
    expect(weights()).not.toEqual(before.legs);
    expect(weights().map((weight) => weight < 0)).toEqual(before.legs.map((weight) => weight < 0));
    expect(graph.tourWeight(tour)).toBe(before.total);
  }
});
