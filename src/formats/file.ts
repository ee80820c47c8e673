import { badFile } from "../errors.js";
import type { Reading } from "./ceilings.js";
import { readCsv } from "./csv/read.js";
import { readGeoJson } from "./geojson.js";
import { isJsonObject, type JsonObject, looksLikeJson, parseJson } from "./json.js";
import { readOsrmTable } from "./osrm.js";
import type { Source } from "./source.js";
import { looksLikeTsplib, readTsplib } from "./tsplib/read.js";

/** Whether a JSON body is an instance file rather than a SolveRequest. */
export function isJsonFile(json: JsonObject): boolean {
  return "durations" in json || "distances" in json || "type" in json || "code" in json;
}

/** Reads an instance file, recognised by its content. */
export function readFile(text: Buffer, reading: Reading): Source {
  if (looksLikeJson(text)) return readJsonFile(parseJson(text, reading), reading);
  return looksLikeTsplib(text) ? readTsplib(text, reading) : readCsv(text, reading);
}

export function readJsonFile(json: unknown, reading: Reading): Source {
  if (!isJsonObject(json) || !isJsonFile(json)) {
    throw badFile("a JSON file must be an object: GeoJSON with a type, or an OSRM table with durations or distances");
  }
  const isGeoJson = "type" in json && !("durations" in json || "distances" in json);
  return isGeoJson ? readGeoJson(json, reading) : readOsrmTable(json, reading);
}
