import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluateHere, solveHere } from "../support/in-thread.js";
import { costOf, expectHonestTour, legsOf, randomMatrix, randomStops, range, tsplibOf } from "../support/instances.js";

const limits = { evaluations: 3000 };
const ROUTES = [{}, { start: 3 }, { open: true }, { start: 3, open: true }, { end: 5 }, { start: 3, end: 5 }];
const isOpen = (route) => route.open || route.end !== undefined;
const KINDS = {
  points: (size, seed) => ({ stops: randomStops(size, seed) }),
  symmetric: (size, seed) => ({ matrix: randomMatrix(size, seed, { symmetric: true }) }),
  "one-way": (size, seed) => ({ matrix: randomMatrix(size, seed) }),
};

test.each(Object.keys(KINDS))("on %s costs, CLK finds what the exact method proves", (kind) => {
  const agrees = (size, seed, route) => {
    const instance = KINDS[kind](size, seed);
    const exact = solveHere({ instance, route });
    const found = solveHere({ instance, route, seed, algorithm: "CLK", limits });
    expect([exact.stopReason, found.stopReason, found.violations]).toEqual(["OPTIMAL", "EVALUATION_LIMIT", []]);
    expectHonestTour(instance, found, isOpen(route));
    expect(found.cost).toBeCloseTo(exact.cost, 6);
  };
  const size = fc.integer({ min: 8, max: 14 });
  fc.assert(fc.property(size, fc.nat(), fc.constantFrom(...ROUTES), agrees), { seed: 4, numRuns: 40 });
});

test.each([30, 100])("a shuffled grid of side %d comes within 1% of its known optimum", (side) => {
  const cells = range(side * side).map((i) => (i * 7919) % (side * side));
  const stops = cells.map((cell) => ({ x: cell % side, y: Math.floor(cell / side) }));
  const result = solveHere({ instance: { stops }, seed: 1, limits: { evaluations: 3 * stops.length } });
  expectHonestTour({ stops }, result);
  expect(result.cost).toBeLessThan(1.01 * stops.length);
});

test.each([null, 2147483647])("a feasible tour is found where most legs are %s", (noRoad) => {
  const matrix = randomMatrix(120).map((row) => row.map((cost) => (cost % 5 === 0 ? cost : noRoad)));
  const { order } = solveHere({ instance: { matrix }, seed: 1, limits });
  expect(legsOf(order).filter(([from, to]) => matrix[from][to] === noRoad)).toEqual([]);
});

test.each(ROUTES)("fixed edges and ends are kept on the route %j", (route) => {
  const file = tsplibOf(randomStops(200)).replace("EOF", "FIXED_EDGES_SECTION\n10 20\n20 30\n4 90\n-1");
  const { order } = solveHere({ instance: { file }, route, seed: 1, limits });
  const driven = legsOf(order, isOpen(route)).map((leg) => leg.sort((a, b) => a - b).join());
  expect(driven).toEqual(expect.arrayContaining(["9,19", "19,29", "3,89"]));
  expect([order[0], order.at(-1)]).toEqual([route.start ?? order[0], route.end ?? order.at(-1)]);
});

test.each(Object.keys(KINDS))("on %s costs, no answer is worse than initialOrder or than the order sent", (kind) => {
  const instance = KINDS[kind](300, 2);
  const { order, cost } = solveHere({ instance, seed: 1, limits });
  const once = { evaluations: 1 };
  expect(solveHere({ instance, initialOrder: order, limits: once }).cost).toBeLessThanOrEqual(cost);
  const sorted = instance.stops
    ? { stops: order.map((stop) => instance.stops[stop]) }
    : { matrix: order.map((from) => order.map((to) => instance.matrix[from][to])) };
  expect(solveHere({ instance: sorted, limits: once }).cost).toBeLessThanOrEqual(cost);

  const completed = solveHere({ instance, initialOrder: order.slice(0, -3), limits: once });
  expectHonestTour(instance, completed);
  expect(completed.cost).toBeLessThan(costOf(instance, range(300)) / 2);
});

test.each([
  ["at one place", range(500).map(() => ({ x: 5, y: 5 })), 0],
  ["on a line", range(500).map((i) => ({ x: (i * 7) % 500, y: 1 })), 998],
  ["very close", range(64).map((i) => ({ x: 1e-9 * (i % 8), y: 1e-9 * (i >> 3) })), 64e-9],
])("stops %s are solved", (_, stops, best) => {
  expect(solveHere({ instance: { stops }, seed: 1, limits }).cost).toBeLessThanOrEqual(best * (1 + 1e-9));
});

test("stops round the globe are visited by longitude", () => {
  const stops = range(180).map((i) => ({ lat: 10, lon: ((i * 14) % 360) - 180 }));
  const initialOrder = range(180).sort((a, b) => stops[a].lon - stops[b].lon);
  const best = evaluateHere({ instance: { stops }, initialOrder }).cost;
  expect(solveHere({ instance: { stops }, seed: 1, limits }).cost).toBeCloseTo(best, 3);
});
