import { badFile, quote } from "../../../errors.js";
import { isJsonObject, type JsonObject } from "../../json/object.js";
import type { Reading } from "../../reading.js";
import type { Source } from "../source.js";
import { METRES_IN, sourceOfTravel } from "../travel.js";
import { readRowPair } from "./rows.js";
import { checkSameStops, placesOf, warnOfFarRoads } from "./waypoints.js";

/** The reply of OSRM's table service, or of openrouteservice's matrix, which has the same shape. */
export function readOsrmTable(table: JsonObject, reading: Reading): Source {
  if (typeof table.code === "string" && table.code.trim().toLowerCase() !== "ok") {
    throw badFile(`the OSRM reply is an error, not a table: its code is ${quote(table.code)}`);
  }
  checkSameStops(table.sources, table.destinations);
  const travel = { ...readRowPair(table, "durations", reading), hasSeconds: true, metresPerLength: metresIn(table) };
  const waypoints = table.sources ?? table.destinations;
  warnOfFarRoads(waypoints, reading);
  const guessed = Array.isArray(table.fallback_speed_cells) ? table.fallback_speed_cells.length : 0;
  if (guessed > 0) {
    reading.warnings.push(
      `the engine found no way for ${guessed} legs, and guessed them from straight lines and fallback_speed`,
    );
  }
  return { ...sourceOfTravel(travel, reading), isScaledBySpeed: true, places: placesOf(waypoints, travel.size) };
}

/** openrouteservice repeats the units that it was asked for. */
function metresIn({ metadata }: JsonObject): number {
  const units = isJsonObject(metadata) && isJsonObject(metadata.query) ? metadata.query.units : undefined;
  return units === "km" || units === "mi" ? METRES_IN[units] : METRES_IN.m;
}
