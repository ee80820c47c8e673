import jsonc from "jsonc-parser";
import { badBody, messageOf, quote } from "../errors.js";
import { checkHeapNeed, type Reading } from "./ceilings.js";

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function looksLikeJson(text: string): boolean {
  return /^\s*[{[]/.test(text);
}

/** A value in a few words, for a message. */
export function describeJson(value: unknown): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (Array.isArray(value)) return "an array";
  return isJsonObject(value) ? "an object" : String(value);
}

/** Heap that a character may lead to, in the parsed value and in the message that is read from it. */
const HEAP_PER_SIGN = { "{": 200, "[": 64, ":": 64, ",": 40 };
const HEAP_PER_CHARACTER = 3;

export function parseJson(text: string, reading: Reading): unknown {
  if (text.length * HEAP_PER_SIGN["{"] > reading.ceilings.heapBytes) checkHeapNeed(heapNeed(text, reading), reading);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw badBody(`the JSON is broken: ${locateFault(text) ?? messageOf(error)}`);
  }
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
