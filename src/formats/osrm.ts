import { badFile, quote } from "../errors.js";
import type { Instance } from "../problem/problem.js";
import type { Reading } from "./ceilings.js";
import { describeJson, isJsonObject, type JsonObject } from "./json.js";
import { isRows, readRows } from "./matrix-rows.js";

/** The reply of OSRM's table service. */
export function readOsrmTable(table: JsonObject, reading: Reading): Instance {
  if (typeof table.code === "string" && table.code.toLowerCase() !== "ok") {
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
  const costs = { kind: "matrix", size, cells } as const;
  return { name: "", costs, ids: [], fixedEdges: [], oneWayFixedEdges: false };
}

/** A table between two different sets of places can be square too, and would be misread. */
function checkSameStops(sources: unknown, destinations: unknown): void {
  if (!Array.isArray(sources) || !Array.isArray(destinations)) return;
  const placeOf = (waypoint: unknown) =>
    isJsonObject(waypoint) && Array.isArray(waypoint.location) ? waypoint.location.map(describeJson).join() : "";
  for (let i = 0; i < Math.max(sources.length, destinations.length); i++) {
    if (placeOf(sources[i]) === placeOf(destinations[i])) continue;
    throw badFile(
      `sources[${i}] and destinations[${i}] differ, but a tour needs a table from every stop to every stop`,
    );
  }
}
