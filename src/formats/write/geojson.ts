import type { PricedTour } from "../../problem/price.js";
import type { Problem } from "../../problem/problem.js";
import { placeOf, stopsDriven } from "./places.js";
import { visitRecords } from "./visits.js";

/** A line for the route, and then a point for each stop, in order. */
export function writeGeoJson(problem: Problem, tour: PricedTour): string {
  const position = (stop: number) => placeOf(problem.places!, stop).reverse();
  const feature = (type: string, coordinates: unknown, properties: object) => ({
    type: "Feature",
    geometry: { type, coordinates },
    properties,
  });
  const { cost, finishTime, violations } = tour;
  const summary = { name: problem.name || undefined, cost, finishTime, feasible: violations.length === 0 };
  const line = problem.size > 1 ? [feature("LineString", stopsDriven(problem, tour).map(position), summary)] : [];
  const points = visitRecords(problem, tour).map((visit) => feature("Point", position(visit.stop), visit));
  return `${JSON.stringify({ type: "FeatureCollection", features: [...line, ...points] })}\n`;
}
