import { randomUUID } from "node:crypto";
import jsonc from "jsonc-parser";
import { badBody, messageOf, quote } from "../errors.js";
import { checkHeapNeed, type Reading } from "./ceilings.js";
import { JsonTable, scanTable } from "./json-table.js";

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof JsonTable);
}

export function looksLikeJson(text: string): boolean {
  return /^\s*[{[]/.test(text);
}

/** A value in a few words, for a message. */
export function describeJson(value: unknown): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (Array.isArray(value) || value instanceof JsonTable) return "an array";
  return isJsonObject(value) ? "an object" : String(value);
}

/** Heap that a character may lead to, in the parsed value and in the message that is read from it. */
const HEAP_PER_SIGN = { "{": 200, "[": 64, ":": 64, ",": 40 };
const HEAP_PER_CHARACTER = 3;

/** As `JSON.parse`, but the matrices of a request or an OSRM table come as JsonTables. */
export function parseJson(text: string, reading: Reading): unknown {
  const { rest, tables } = liftTables(text, reading);
  if (rest.length * HEAP_PER_SIGN["{"] > reading.ceilings.heapBytes) checkHeapNeed(heapNeed(rest, reading), reading);
  let json: unknown;
  try {
    json = JSON.parse(rest);
  } catch (error) {
    throw badBody(`the JSON is broken: ${locateFault(text) ?? messageOf(error)}`);
  }
  // A table in any other place is never read, and at most refused.
  for (const holder of isJsonObject(json) ? [json, json.instance].filter(isJsonObject) : []) {
    for (const key of TABLE_KEYS) if (tables.has(holder[key])) holder[key] = tables.get(holder[key]);
  }
  return json;
}

const TABLE_KEYS = ["matrix", "durations", "distances"];
/** It cannot match inside a string, where a quote has a backslash before it. */
const BEFORE_TABLE = new RegExp(`"(?:${TABLE_KEYS.join("|")})"[ \\t\\r\\n]*:[ \\t\\r\\n]*(?=\\[\\s*\\[)`, "g");

/** Takes the tables out of the text, and leaves in the place of each a string that no caller could have sent. */
function liftTables(text: string, reading: Reading): { rest: string; tables: Map<unknown, JsonTable> } {
  const tables = new Map<unknown, JsonTable>();
  let rest = "";
  let copied = 0;
  for (let tries = 0, from = 0; tries < TABLE_KEYS.length; tries++) {
    BEFORE_TABLE.lastIndex = from;
    if (!BEFORE_TABLE.test(text)) break;
    const start = BEFORE_TABLE.lastIndex;
    const scanned = scanTable(text, start, reading);
    from = scanned?.end ?? start;
    if (scanned === undefined) continue;
    const mark = randomUUID();
    tables.set(mark, scanned.table);
    rest += `${text.slice(copied, start)}"${mark}"`;
    copied = scanned.end;
  }
  return { rest: rest + text.slice(copied), tables };
}

function heapNeed(text: string, reading: Reading): number {
  let need = HEAP_PER_CHARACTER * text.length;
  for (const [sign, heap] of Object.entries(HEAP_PER_SIGN)) {
    for (let at = text.indexOf(sign); at !== -1; at = text.indexOf(sign, at + 1)) need += heap;
    reading.checkpoint();
  }
  return need;
}

/** V8's own message does not always give a place, and never a line. */
function locateFault(text: string): string | undefined {
  let fault: string | undefined;
  const onError: jsonc.JSONVisitor["onError"] = (code, offset, length, line, column) => {
    const cause = jsonc.printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
    const found = offset >= text.length ? "the end" : quote(text.slice(offset, offset + Math.max(1, length)));
    fault = `${cause.toLowerCase()} at line ${line + 1}, column ${column + 1} (${found})`;
    throw new SyntaxError(fault);
  };
  try {
    jsonc.visit(text, { onError }, { disallowComments: true });
  } catch {
    // Either the first fault was found, or the nesting is too deep to search.
  }
  return fault;
}
