import type { Tour } from "../src/gen/roundsman/v1/solver.js";
import { Random } from "../src/solver/core/random.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function randomStops(count: number, seed: number): Point[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => ({ x: random.below(1e6), y: random.below(1e6) }));
}

/** Prices a round trip without the service's code, and throws if it misses a stop or claims a wrong cost. */
export function checkTour(stops: readonly Point[], tour: Tour | undefined): void {
  if (tour === undefined) throw new Error("there is no tour");
  const { order, cost } = tour;
  const isWhole = order.length === stops.length && order.toSorted((a, b) => a - b).every((stop, i) => stop === i);
  if (!isWhole) throw new Error("the tour does not hold each stop once");
  const driven = order.reduce((sum, stop, i) => {
    const [from, to] = [stops[stop]!, stops[order.at(i - 1)!]!];
    return sum + Math.hypot(from.x - to.x, from.y - to.y);
  }, 0);
  if (Math.abs(driven - cost) > 1e-9 * driven) throw new Error(`the tour claims ${cost}, but costs ${driven}`);
}
