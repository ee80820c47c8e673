import type { Tour } from "../../gen/roundsman/v1/solver.js";
import type { PointCosts } from "../../problem/costs.js";
import type { Problem } from "../../problem/problem.js";
import { decodePolyline } from "../polyline.js";

export const isOnEarth = ({ metric }: PointCosts) => metric === "sphere" || metric === "GEO";

export const isOnRoads = ({ visits }: Tour) => visits[0]?.snapMetres !== undefined;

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
export function stopsDriven({ open }: Problem, { order }: Tour): number[] {
  return open || order.length === 1 ? [...order] : [...order, order[0]!];
}

/** The tour's line: along the streets if it has a polyline, and else straight from stop to stop. */
export function lineOf(problem: Problem, tour: Tour): [number, number][] {
  if (tour.polyline !== "") return decodePolyline(tour.polyline);
  return stopsDriven(problem, tour).map((stop) => placeOf(problem.places!, stop));
}

export const labelOf = ({ ids }: Problem, stop: number) => ids[stop] || `stop ${stop}`;
