import { deepStrictEqual } from "node:assert";
import { expect } from "vitest";
import { Random } from "../../src/solver/core/random.js";

export const range = (length) => Array.from({ length }, (_, i) => i);

export function randomStops(count, seed = 1) {
  const random = new Random(seed);
  return range(count).map(() => ({ x: 1000 * random.fraction(), y: 1000 * random.fraction() }));
}

export function randomMatrix(size, seed = 1, { symmetric = false } = {}) {
  const random = new Random(seed);
  const rows = range(size).map(() => range(size).map(() => 1 + random.below(1000)));
  return rows.map((row, from) => row.map((cost, to) => (symmetric && to < from ? rows[to][from] : cost)));
}

/** A search that only a cancel ends, unless it has so few stops that its tour is proven best. */
export const endless = (stopCount = 300) => ({
  instance: { stops: randomStops(stopCount) },
  limits: { timeMs: 3.6e6 },
});

export const legsOf = (order, open = false) =>
  order.map((stop, i) => [stop, order[(i + 1) % order.length]]).slice(0, open || order.length === 1 ? -1 : undefined);

/** Summed here, since the service's pricing would hide its own bugs. Forbidden legs are left out. */
export function costOf({ matrix, stops }, order, open = false) {
  const leg = (from, to) =>
    matrix ? (matrix[from][to] ?? 0) : Math.hypot(stops[from].x - stops[to].x, stops[from].y - stops[to].y);
  return legsOf(order, open).reduce((sum, [from, to]) => sum + leg(from, to), 0);
}

export function expectHonestTour(instance, { order, cost }, open = false) {
  // Far quicker than toEqual on a long list.
  deepStrictEqual(
    order.toSorted((a, b) => a - b),
    range((instance.matrix ?? instance.stops).length),
  );
  expect(cost).toBeCloseTo(costOf(instance, order, open), 5);
}

export function* permutations(items) {
  if (items.length <= 1) yield items;
  else
    for (const [i, first] of items.entries())
      for (const rest of permutations(items.toSpliced(i, 1))) yield [first, ...rest];
}

export function tsplibOf(stops, type = "EUC_2D") {
  const nodes = stops.map(({ x, y }, i) => `${i + 1} ${x} ${y}`).join("\n");
  return `NAME: made\nTYPE: TSP\nDIMENSION: ${stops.length}\nEDGE_WEIGHT_TYPE: ${type}\nNODE_COORD_SECTION\n${nodes}\nEOF\n`;
}
