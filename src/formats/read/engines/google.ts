import { badFile, quote } from "../../../errors.js";
import { isJsonObject, type JsonObject } from "../../json/object.js";
import { describeJson } from "../../json/parse.js";
import { type Reading, warnOnce } from "../../reading.js";
import { parseDecimal } from "../../text.js";
import type { Source } from "../source.js";
import { METRES_IN, sourceOfTravel } from "../travel.js";
import { flattenRows, readElements } from "./elements.js";
import { checkSameStops } from "./waypoints.js";

const UNITS = { hasSeconds: true, metresPerLength: METRES_IN.m };
const NO_WAY = { time: null, length: null };

export const isDistanceMatrix = (reply: JsonObject) =>
  "origin_addresses" in reply ||
  "originAddresses" in reply ||
  (Array.isArray(reply.rows) && isJsonObject(reply.rows[0]) && "elements" in reply.rows[0]);

/** The reply of Google's Distance Matrix API, from the web service or the JavaScript client. */
export function readDistanceMatrix(reply: JsonObject, reading: Reading): Source {
  if (typeof reply.status === "string" && reply.status !== "OK") {
    throw badFile(`Google's reply is an error, not a table: its status is ${quote(reply.status)}`);
  }
  const origins = reply.origin_addresses ?? reply.originAddresses;
  checkSameStops(origins, reply.destination_addresses ?? reply.destinationAddresses, [
    "origin_addresses",
    "destination_addresses",
  ]);
  const rows = (Array.isArray(reply.rows) ? reply.rows : []).map((row: unknown) =>
    isJsonObject(row) ? row.elements : row,
  );
  const { items, endsOf, pathOf } = flattenRows(rows, (row) => `rows[${row}].elements`);
  const amountOf = (measure: unknown) => (isJsonObject(measure) ? measure.value : measure);
  const read = ({ status = "OK", duration, duration_in_traffic: inTraffic, distance }: JsonObject, index: number) => {
    if (status !== "OK" && status !== "ZERO_RESULTS") {
      throw badFile(`${pathOf(index)} is no leg: its status is ${describeJson(status)}`);
    }
    if (inTraffic !== undefined) warnOnce(reading, "legs take their duration_in_traffic");
    const leg = status === "OK" ? { time: amountOf(inTraffic ?? duration), length: amountOf(distance) } : NO_WAY;
    return { ...endsOf(index), ...leg };
  };
  const source = sourceOfTravel({ ...readElements(items, pathOf, read, reading), ...UNITS }, reading);
  const isNamed =
    Array.isArray(origins) && origins.length === source.size && origins.every((name) => typeof name === "string");
  return { ...source, ids: isNamed ? origins : [] };
}

export const isRouteMatrix = (list: readonly unknown[]) =>
  list.slice(0, 2).some((item) => isJsonObject(item) && ("originIndex" in item || "destinationIndex" in item));

/** The reply of the Routes API's computeRouteMatrix. Its JSON leaves out every field that is 0. */
export function readRouteMatrix(list: readonly unknown[], reading: Reading): Source {
  const hasLengths = list.some((item) => isJsonObject(item) && "distanceMeters" in item);
  const read = (
    { originIndex: from = 0, destinationIndex: to = 0, status, condition, duration, distanceMeters }: JsonObject,
    index: number,
  ) => {
    if (isJsonObject(status) && status.code)
      throw badFile(`[${index}] is an error, not a leg: ${quote(JSON.stringify(status))}`);
    if (condition === "ROUTE_NOT_FOUND") return { from, to, ...NO_WAY };
    const seconds = typeof duration === "string" ? parseDecimal(duration.replace(/s$/, "")) : Number.NaN;
    return {
      from,
      to,
      time: Number.isNaN(seconds) ? duration : seconds,
      length: distanceMeters ?? (hasLengths ? 0 : undefined),
    };
  };
  return sourceOfTravel({ ...readElements(list, (index) => `[${index}]`, read, reading), ...UNITS }, reading);
}
