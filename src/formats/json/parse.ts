import { randomUUID } from "node:crypto";
import type * as Jsonc from "jsonc-parser";
import { badBody, messageOf, quote } from "../../errors.js";
import { lazyPackage } from "../lazy.js";
import { checkHeapNeed, type Reading } from "../reading.js";
import { countSigns, skipBlanks } from "../text.js";
import { checkDepth } from "./depth.js";
import { JsonMatrix, scanMatrix } from "./matrix-scanner.js";
import { isJsonObject, type JsonObject } from "./object.js";

const jsonc = lazyPackage<typeof Jsonc>("jsonc-parser");

export function looksLikeJson(text: Buffer): boolean {
  const start = skipBlanks(text, 0);
  return /[{[]/.test(text.toString("latin1", start, start + 1));
}

/** A value in a few words, for a message. */
export function describeJson(value: unknown): string {
  if (value === undefined) return "missing";
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (Array.isArray(value) || value instanceof JsonMatrix) return "an array";
  return isJsonObject(value) ? "an object" : String(value);
}

/** Estimated bytes of heap for each such character, counting both the parsed JSON and the message built from it. */
const HEAP_PER_SIGN = { "{": 200, "[": 64, ":": 64, ",": 40 };
const HEAP_PER_CHARACTER = 3;

/** Like `JSON.parse`, but the matrices of a request or an OSRM table come back as JsonMatrix objects. */
export function parseJson(text: Buffer, reading: Reading): unknown {
  const { rest, matrices } = extractMatrices(text, reading);
  if (rest.length * HEAP_PER_SIGN["{"] > reading.ceilings.heapBytes) checkHeapNeed(heapNeed(rest), reading);
  checkDepth(rest, reading);
  let json: unknown;
  try {
    json = JSON.parse(rest.toString());
  } catch (error) {
    throw badBody(`the JSON is broken: ${locateFault(text, reading) ?? messageOf(error)}`);
  }
  // Put the matrices back. Under any other parent the placeholder stays, since that field is ignored or refused.
  for (const holder of isJsonObject(json) ? holdersIn(json).filter(isJsonObject) : []) {
    for (const key of MATRIX_KEYS) if (matrices.has(holder[key])) holder[key] = matrices.get(holder[key]);
  }
  return json;
}

/** Where a table, a SolveRequest, Valhalla, GraphHopper's batch and a VROOM request have their matrices. */
const holdersIn = (json: JsonObject) => [
  json,
  json.instance,
  json.sources_to_targets,
  json.solution,
  ...Object.values(isJsonObject(json.matrices) ? json.matrices : {}),
];

const MATRIX_KEYS = ["matrix", "durations", "distances"];
const COLON = 58;

/** Cuts the matrices out of the text, and leaves a random string as the placeholder of each. */
function extractMatrices(text: Buffer, reading: Reading): { rest: Buffer; matrices: Map<unknown, JsonMatrix> } {
  const matrices = new Map<unknown, JsonMatrix>();
  const pieces: Buffer[] = [];
  let copied = 0;
  for (const start of MATRIX_KEYS.flatMap((key) => firstValueOf(key, text) ?? []).sort((a, b) => a - b)) {
    const scanned = scanMatrix(text, start, reading);
    if (scanned === undefined) continue;
    const placeholder = randomUUID();
    matrices.set(placeholder, scanned.matrix);
    pieces.push(text.subarray(copied, start), Buffer.from(`"${placeholder}"`));
    copied = scanned.end;
  }
  return { rest: copied === 0 ? text : Buffer.concat([...pieces, text.subarray(copied)]), matrices };
}

/** The offset of the key's first value. Text inside a string cannot match, since its quotes are escaped. */
function firstValueOf(key: string, text: Buffer): number | undefined {
  const at = text.indexOf(`"${key}"`);
  const colon = skipBlanks(text, at + key.length + 2);
  return at !== -1 && text[colon] === COLON ? skipBlanks(text, colon + 1) : undefined;
}

function heapNeed(text: Buffer): number {
  const count = countSigns(text);
  const signs = Object.entries(HEAP_PER_SIGN).map(([sign, heap]) => heap * count(sign));
  return signs.reduce((sum, need) => sum + need, HEAP_PER_CHARACTER * text.length);
}

/** Describes the first syntax error, with its line and column. V8's own message does not always give a position. */
function locateFault(bytes: Buffer, reading: Reading): string | undefined {
  checkHeapNeed(HEAP_PER_CHARACTER * bytes.length, reading);
  const text = bytes.toString();
  let fault: string | undefined;
  const onError: Jsonc.JSONVisitor["onError"] = (code, offset, length, line, column) => {
    const cause = jsonc()
      .printParseErrorCode(code)
      .replace(/\B[A-Z]/g, " $&");
    const found = offset >= text.length ? "the end" : quote(text.slice(offset, offset + Math.max(1, length)));
    fault = `${cause.toLowerCase()} at line ${line + 1}, column ${column + 1} (${found})`;
    throw new SyntaxError(fault);
  };
  try {
    jsonc().visit(text, { onError }, { disallowComments: true });
  } catch {
    // Thrown by `onError`, to stop at the first error.
  }
  return fault;
}
