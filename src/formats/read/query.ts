import { badField, quote } from "../../errors.js";
import { parseClock } from "../../problem/clock.js";
import { isJsonObject, type JsonObject } from "../json/parse.js";
import { suggest } from "../suggest.js";

export type Query = readonly (readonly [name: string, value: string])[];

/** The fields that the query may set when the body is a file, each with its parent in SolveRequest ("" for the top). */
export const QUERY_FIELDS: ReadonlyMap<string, "" | "instance" | "limits" | "route"> = new Map([
  ["algorithm", ""],
  ["seed", ""],
  ["bound", ""],
  ["summary", ""],
  ["timeMs", "limits"],
  ["stallMs", "limits"],
  ["targetCost", "limits"],
  ["targetGap", "limits"],
  ["evaluations", "limits"],
  ["threads", "limits"],
  ["start", "route"],
  ["end", "route"],
  ["open", "route"],
  ["startTime", "route"],
  ["objective", "route"],
  ["speed", "instance"],
  ["name", "instance"],
] as const);

const FLAGS = new Set(["bound", "summary", "open"]);

/** Refuses a query that has a name twice, or one that is not `known`. */
export function checkQuery(query: Query, known: readonly string[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const [name, value] of query) {
    if (!known.includes(name)) {
      const hint = known.length === 0 ? "this call takes none" : suggest(name, known);
      throw badField(name, `there is no query field ${quote(name)}; ${hint}`);
    }
    if (values.has(name)) throw badField(name, `the query gives ${name} twice`);
    values.set(name, value);
  }
  return values;
}

export function readFlag(name: string, value: string): boolean {
  if (/^(|true|1)$/i.test(value)) return true;
  if (/^(false|0)$/i.test(value)) return false;
  throw badField(name, `${name} must be true or false, not ${quote(value)}`);
}

/** A SolveRequest in JSON, with the query's fields put in their places. */
export function withQuery(json: JsonObject, query: Query): JsonObject {
  const request = { ...json };
  for (const [name, text] of checkQuery(query, [...QUERY_FIELDS.keys()])) {
    const value = readValue(name, text);
    const parent = QUERY_FIELDS.get(name)!;
    const siblings = request[parent] ?? {};
    if (parent === "") request[name] = value;
    else if (isJsonObject(siblings)) request[parent] = { ...siblings, [name]: value };
  }
  return request;
}

function readValue(name: string, text: string): unknown {
  // A + that was left unescaped, as in hMA(16+64), arrives as a space.
  if (name === "algorithm") return text.replace(/(\d) (\d)/, "$1+$2");
  if (name === "startTime") return parseClock(text) ?? text;
  return FLAGS.has(name) ? readFlag(name, text) : text;
}

export function refuseQueryBesideRequest(query: Query): void {
  const [name] = checkQuery(query, [...QUERY_FIELDS.keys()]).keys();
  if (name === undefined) return;
  const place = [QUERY_FIELDS.get(name), name].filter(Boolean).join(".");
  throw badField(name, `the body is a SolveRequest, so ${name} belongs in it as ${place}, not in the query`);
}
