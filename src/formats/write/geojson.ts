import type { Tour } from "../../gen/roundsman/v1/solver.js";
import type { Problem } from "../../problem/problem.js";
import { cutAtAntimeridian } from "./antimeridian.js";
import { detailColumns } from "./details.js";
import { lineOf, placeOf } from "./places.js";
import { skippedRecords, visitRecords } from "./visits.js";

/** A line for the route, and then a point for each stop, in order, with those that are left out at the end. */
export function writeGeoJson(problem: Problem, tour: Tour): string {
  const position = (stop: number) => placeOf(problem.places!, stop).reverse() as [number, number];
  const feature = (type: string, coordinates: unknown, properties: object) => ({
    type: "Feature",
    geometry: { type, coordinates },
    properties,
  });
  const { cost, finishTime, feasible, distance, drivingTime } = tour;
  const travel = distance === undefined ? {} : { distance, drivingTime };
  const breaks = tour.breaks.length === 0 ? {} : { breaks: tour.breaks };
  const summary = { name: problem.name || undefined, cost, finishTime, feasible, ...travel, ...breaks };
  const pieces = cutAtAntimeridian(lineOf(problem, tour).map(([lat, lon]) => [lon, lat]));
  const line =
    pieces.length > 1
      ? [feature("MultiLineString", pieces, summary)]
      : pieces.map((piece) => feature("LineString", piece, summary));
  const records = [...visitRecords(problem, tour), ...skippedRecords(problem, tour)];
  const details = detailColumns(problem);
  const withDetails = (record: { stop: number }) =>
    details.length === 0
      ? record
      : { ...record, ...Object.fromEntries(details.map(({ heading, cells }) => [heading, cells[record.stop]])) };
  const points = records.map((record) => feature("Point", position(record.stop), withDetails(record)));
  return `${JSON.stringify({ type: "FeatureCollection", features: [...line, ...points] })}\n`;
}
