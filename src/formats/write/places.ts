import type { PointCosts } from "../../problem/costs.js";
import type { PricedTour } from "../../problem/price.js";
import type { Problem } from "../../problem/problem.js";

export const isOnEarth = ({ metric }: PointCosts) => metric === "sphere" || metric === "GEO";

/** Latitude and longitude in decimal degrees, or x and y. */
export function placeOf({ metric, coordinates }: PointCosts, stop: number): [number, number] {
  const axis = (index: number) => {
    const value = coordinates[3 * stop + index]!;
    // TSPLIB's GEO writes degrees.minutes.
    return metric === "GEO" ? Number((Math.trunc(value) + (5 * (value % 1)) / 3).toFixed(6)) : value;
  };
  return [axis(0), axis(1)];
}

/** The stops as they are driven, with a round trip's return. */
export function stopsDriven({ open }: Problem, { order }: PricedTour): number[] {
  return open || order.length === 1 ? [...order] : [...order, order[0]!];
}

export const labelOf = ({ ids }: Problem, stop: number) => ids[stop] || `stop ${stop}`;
