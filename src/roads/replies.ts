/** Checks on what an engine answers. A reply that fails one is never used, and the call is tried again. */
import { isJsonObject, type JsonObject } from "../formats/json/object.js";
import { decodePolyline, type LatLon } from "../formats/polyline.js";
import { type Directions, EngineTrouble, type Tile, type WantedDirections } from "./engine.js";

/** Six years, or five times round the earth. A table's cells hold no more. */
const LARGEST_CELL = 2e8;

export const nonsense = (what: string) => new EngineTrouble(`gave a reply with ${what}`);

export function objectIn(value: unknown, name: string): JsonObject {
  if (!isJsonObject(value)) throw nonsense(`no ${name}`);
  return value;
}

export function listIn(value: unknown, name: string, length?: number): unknown[] {
  if (!Array.isArray(value)) throw nonsense(`no ${name}`);
  if (value.length !== (length ?? value.length)) throw nonsense(`${value.length} ${name} in place of ${length}`);
  return value;
}

export function numberIn(value: unknown, name: string, largest = LARGEST_CELL): number {
  if (typeof value !== "number" || !(Math.abs(value) <= largest)) throw nonsense(`a ${name} that is no such number`);
  return value;
}

export function placeIn(lat: unknown, lon: unknown): { lat: number; lon: number } {
  return { lat: numberIn(lat, "latitude", 90), lon: numberIn(lon, "longitude", 180) };
}

export function lineIn(value: unknown): LatLon[] {
  if (typeof value !== "string" || !/^[?-~]+$/.test(value)) throw nonsense("no polyline");
  const line = decodePolyline(value);
  for (const [lat, lon] of line) placeIn(lat, lon);
  return line;
}

/** Reads `durations` and `distances`. `metresPerUnit` is that of the distances. */
export function tileIn(reply: JsonObject, rowCount: number, columnCount: number, metresPerUnit = 1): Tile {
  const [durations, distances] = ["durations", "distances"].map((name) =>
    listIn(reply[name], `rows of ${name}`, rowCount).map((row) =>
      listIn(row, `cells in a row of ${name}`, columnCount),
    ),
  );
  for (let row = 0; row < rowCount; row++) {
    const [times, lengths] = [durations![row]!, distances![row]!];
    for (let column = 0; column < columnCount; column++) {
      if (times[column] === null) continue;
      numberIn(times[column], "duration");
      lengths[column] = metresPerUnit * numberIn(lengths[column], "distance", LARGEST_CELL / metresPerUnit);
    }
  }
  return { durations, distances } as Tile;
}

/** The first route of a reply in OSRM's form. Only what is needed to join it to others is checked. */
export function directionsIn(
  reply: JsonObject,
  placeCount: number,
  { overview, geometries }: WantedDirections,
): Directions {
  const route = objectIn(listIn(reply.routes, "routes")[0], "route");
  for (const name of ["weight", "duration", "distance"]) numberIn(route[name], name);
  if (overview !== "false" && geometries === "geojson")
    listIn(objectIn(route.geometry, "geometry").coordinates, "coordinates");
  return {
    route: { ...route, legs: listIn(route.legs, "legs", placeCount - 1).map((leg) => objectIn(leg, "leg")) },
    waypoints: listIn(reply.waypoints, "waypoints", placeCount).map((waypoint) => objectIn(waypoint, "waypoint")),
  };
}
