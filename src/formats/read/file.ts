import { badFile } from "../../errors.js";
import { isJsonObject, type JsonObject, looksLikeJson, parseJson } from "../json/parse.js";
import type { Reading } from "../reading.js";
import { readCsv } from "./csv/read.js";
import { readGeoJson } from "./geojson.js";
import { readOsrmTable } from "./osrm.js";
import type { Source } from "./source.js";
import { looksLikeTsplib, readTsplib } from "./tsplib/read.js";

/**
 * A comment or a code fence above JSON, as when it is pasted from a manual. Without this check it would be refused as
 * broken CSV.
 */
const REMARK_ABOVE_JSON = /^(\s*(\/[/*]|#|```)[^\n]*\n)+\s*\{\s*"/;
const LONGEST_REMARK = 2000;

/** Whether a JSON body is an instance file rather than a SolveRequest. */
export function isJsonFile(json: JsonObject): boolean {
  return isTableOrGeoJson(json) || "vehicles" in json;
}

const isTableOrGeoJson = (json: JsonObject) =>
  "durations" in json || "distances" in json || "type" in json || "code" in json;

/** GeoJSON and tables may carry members of their own, so those formats are recognised first. */
export const isVroomRequest = (json: unknown): json is JsonObject =>
  isJsonObject(json) && "vehicles" in json && !isTableOrGeoJson(json);

/** Reads an instance file, recognised by its content. */
export function readFile(text: Buffer, reading: Reading): Source {
  if (looksLikeJson(text)) return readJsonFile(parseJson(text, reading), reading);
  if (REMARK_ABOVE_JSON.test(text.toString("latin1", 0, LONGEST_REMARK))) {
    throw badFile("line 1: a comment or a code fence stands above the JSON; remove it");
  }
  return looksLikeTsplib(text) ? readTsplib(text, reading) : readCsv(text, reading);
}

export function readJsonFile(json: unknown, reading: Reading): Source {
  if (!isJsonObject(json) || !isJsonFile(json)) {
    throw badFile("a JSON file must be an object: GeoJSON with a type, or an OSRM table with durations or distances");
  }
  const isGeoJson = "type" in json && !("durations" in json || "distances" in json);
  return isGeoJson ? readGeoJson(json, reading) : readOsrmTable(json, reading);
}
