import { badFile, notBuilt, quote } from "../errors.js";
import type { Instance } from "../problem/problem.js";
import type { Reading } from "./ceilings.js";
import { isJsonObject, type JsonObject, looksLikeJson, parseJson } from "./json.js";
import { readOsrmTable } from "./osrm.js";
import { skipBlanks } from "./text.js";
import { looksLikeTsplib, readTsplib } from "./tsplib/read.js";

/** Whether a JSON body is an instance file rather than a SolveRequest. */
export function isJsonFile(json: JsonObject): boolean {
  return "durations" in json || "distances" in json || "type" in json || "code" in json;
}

/** Reads an instance file, recognised by its content. */
export function readFile(text: Buffer, reading: Reading): Instance {
  if (looksLikeJson(text)) return readJsonFile(parseJson(text, reading), reading);
  if (looksLikeTsplib(text)) return readTsplib(text, reading);
  const start = skipBlanks(text, 0);
  const firstLine = /\S.*/.exec(text.toString("utf8", start, start + 200))?.[0];
  if (firstLine === undefined) throw badFile("the file is empty");
  if (/^[^\p{Cc}]*[,;\t]/u.test(firstLine)) throw notBuilt("reading CSV", "instance.file");
  throw badFile(`the file is neither TSPLIB nor JSON: it begins ${quote(firstLine)}`);
}

export function readJsonFile(json: unknown, reading: Reading): Instance {
  if (!isJsonObject(json) || !isJsonFile(json)) {
    throw badFile("a JSON file must be an OSRM table: an object with durations or distances");
  }
  if ("type" in json && !("durations" in json || "distances" in json)) {
    throw notBuilt("reading GeoJSON", "instance.file");
  }
  return readOsrmTable(json, reading);
}
