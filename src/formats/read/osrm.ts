import { badFile, quote } from "../../errors.js";
import type { PointCosts } from "../../problem/costs.js";
import { isRows, readRows } from "../json/matrix-rows.js";
import { describeJson, isJsonObject, type JsonObject } from "../json/parse.js";
import type { Reading } from "../reading.js";
import type { Source } from "./source.js";

/** The reply of OSRM's table service. */
export function readOsrmTable(table: JsonObject, reading: Reading): Source {
  if (typeof table.code === "string" && table.code.trim().toLowerCase() !== "ok") {
    throw badFile(`the OSRM reply is an error, not a table: its code is ${quote(table.code)}`);
  }
  const key = table.durations == null && table.distances != null ? "distances" : "durations";
  const rows = table[key];
  if (!isRows(rows)) throw badFile(`the table's ${key} must be an array of rows, not ${describeJson(rows)}`);
  if (key === "durations" && table.distances != null) {
    reading.warnings.push("the table is costed by its durations; its distances are unused");
  }
  checkSameStops(table.sources, table.destinations);
  const { size, cells } = readRows(rows, `instance.file.${key}`, reading);
  if (size === 0) throw badFile(`the table's ${key} has no rows`);
  warnOfNegatives(cells, size, key, reading);
  const places = placesOf(table.sources ?? table.destinations, size);
  return { size, matrix: { kind: "matrix", size, cells }, isTimed: key === "durations", places };
}

/** No drive takes less than nothing. OSRM gives such cells for stops that are metres apart, and through known bugs. */
function warnOfNegatives(cells: Float64Array, size: number, key: string, { warnings }: Reading): void {
  let [count, lowest] = [0, 0];
  for (let cell = 0; cell < cells.length; cell++) {
    if (cells[cell]! >= 0 || cell % (size + 1) === 0) continue;
    if (count++ === 0 || cells[cell]! < cells[lowest]!) lowest = cell;
  }
  if (count === 0) return;
  const place = `${key}[${Math.floor(lowest / size)}][${lowest % size}] is ${cells[lowest]}`;
  const others = count > 1 ? `, the lowest of ${count} negative cells` : "";
  warnings.push(`${place}${others}; a negative cell is used as it is, though no drive can be negative`);
}

const locationOf = (waypoint: unknown): unknown[] =>
  isJsonObject(waypoint) && Array.isArray(waypoint.location) ? waypoint.location : [];

/** The waypoints' coordinates. They are used only to draw the tour, so missing or bad ones are not an error. */
function placesOf(waypoints: unknown, size: number): PointCosts | undefined {
  if (!Array.isArray(waypoints) || waypoints.length !== size) return undefined;
  const coordinates = new Float64Array(3 * size);
  for (const [stop, [lon, lat]] of waypoints.map(locationOf).entries()) {
    if (typeof lat !== "number" || typeof lon !== "number" || Math.abs(lat) > 90 || Math.abs(lon) > 180)
      return undefined;
    coordinates.set([lat, lon], 3 * stop);
  }
  return { kind: "points", size, metric: "sphere", coordinates };
}

/** A table between two different sets of places can be square too, and would be misread. */
function checkSameStops(sources: unknown, destinations: unknown): void {
  if (!Array.isArray(sources) || !Array.isArray(destinations)) return;
  const placeOf = (waypoint: unknown) => locationOf(waypoint).map(describeJson).join();
  for (let i = 0; i < Math.max(sources.length, destinations.length); i++) {
    if (placeOf(sources[i]) === placeOf(destinations[i])) continue;
    throw badFile(
      `sources[${i}] and destinations[${i}] differ, but a tour needs a table from every stop to every stop`,
    );
  }
}
