import { toRadians } from "../../problem/costs.js";

export type Point = readonly [x: number, y: number];

export function rangeOf(values: readonly number[]): { least: number; span: number } {
  const least = values.reduce((one, other) => Math.min(one, other));
  return { least, span: values.reduce((one, other) => Math.max(one, other)) - least };
}

/** Projects to (east, north), scaling longitude by the cosine of the middle latitude (equirectangular). */
export function flattenEarth(places: readonly (readonly [lat: number, lon: number])[]): Point[] {
  const latitudes = rangeOf(places.map(([lat]) => lat));
  const shortening = Math.cos(toRadians(latitudes.least + latitudes.span / 2));
  const given = places.map(([, lon]) => lon);
  const overDateLine = given.map((lon) => (lon < 0 ? lon + 360 : lon));
  const longitudes = rangeOf(overDateLine).span < rangeOf(given).span / 2 ? overDateLine : given;
  return places.map(([lat], stop) => [shortening * longitudes[stop]!, lat]);
}
