import type { PricedTour } from "../../problem/price.js";
import type { Problem } from "../../problem/problem.js";
import { cutAtAntimeridian } from "./antimeridian.js";
import { placeOf, stopsDriven } from "./places.js";
import { visitRecords } from "./visits.js";

/** A line for the route, and then a point for each stop, in order. */
export function writeGeoJson(problem: Problem, tour: PricedTour): string {
  const position = (stop: number) => placeOf(problem.places!, stop).reverse() as [number, number];
  const feature = (type: string, coordinates: unknown, properties: object) => ({
    type: "Feature",
    geometry: { type, coordinates },
    properties,
  });
  const { cost, finishTime, violations } = tour;
  const summary = { name: problem.name || undefined, cost, finishTime, feasible: violations.length === 0 };
  const pieces = cutAtAntimeridian(stopsDriven(problem, tour).map(position));
  const line =
    pieces.length > 1
      ? [feature("MultiLineString", pieces, summary)]
      : pieces.map((piece) => feature("LineString", piece, summary));
  const points = visitRecords(problem, tour).map((visit) => feature("Point", position(visit.stop), visit));
  return `${JSON.stringify({ type: "FeatureCollection", features: [...line, ...points] })}\n`;
}
