import { badField, quote } from "../../errors.js";
import { parseClock } from "../../problem/clock.js";
import { isJsonObject, type JsonObject } from "../json/parse.js";
import { suggest } from "../suggest.js";

export type Query = readonly (readonly [name: string, value: string])[];

const under = (parent: string, ...names: string[]) =>
  names.map((name) => [name, `${parent}${name}`.split(".")] as const);

/** The fields that the query may set when the body is a file, each with its path in SolveRequest. */
export const QUERY_FIELDS: ReadonlyMap<string, readonly string[]> = new Map([
  ...under("", "algorithm", "seed", "bound", "summary"),
  ...under("limits.", "timeMs", "stallMs", "targetCost", "targetGap", "evaluations", "threads"),
  ...under("route.", "start", "end", "open", "startTime", "objective"),
  ...under("instance.", "speed", "name"),
  ["roads", ["instance", "roads", "profile"]],
  ...under("instance.roads.", "geometry", "timeFactor", "avoid", "maxSnapMetres", "costPerSecond", "costPerMetre"),
]);

const FLAGS = new Set(["bound", "summary", "open", "geometry"]);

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
  const values = checkQuery(query, [...QUERY_FIELDS.keys()]);
  const hasOwnRoads = isJsonObject(json.instance) && json.instance.roads != null;
  const hasRoads = hasOwnRoads || values.has("roads");
  let request = json;
  for (const [name, text] of values) {
    const path = QUERY_FIELDS.get(name)!;
    if (path.includes("roads") && !hasRoads)
      throw badField(name, `${name} is for roads; name a profile with roads too`);
    // An empty name only switches roads on, and leaves the profile that a request names.
    if (name === "roads" && text === "" && hasOwnRoads) continue;
    request = withField(request, path, readValue(name, text));
  }
  return request;
}

/** A parent that is no object is left as it is, for the JSON reader to refuse. */
function withField(json: JsonObject, [name, ...rest]: readonly string[], value: unknown): JsonObject {
  if (rest.length === 0) return { ...json, [name!]: value };
  const child = json[name!] ?? {};
  return isJsonObject(child) ? { ...json, [name!]: withField(child, rest, value) } : json;
}

function readValue(name: string, text: string): unknown {
  // A + that was left unescaped, as in hMA(16+64), arrives as a space.
  if (name === "algorithm") return text.replace(/(\d) (\d)/, "$1+$2");
  if (name === "startTime") return parseClock(text) ?? text;
  if (name === "avoid") return text.split(/[\s,]+/).filter(Boolean);
  return FLAGS.has(name) ? readFlag(name, text) : text;
}

export function refuseQueryBesideRequest(query: Query): void {
  const [name] = checkQuery(query, [...QUERY_FIELDS.keys()]).keys();
  if (name === undefined) return;
  const place = QUERY_FIELDS.get(name)!.join(".");
  throw badField(name, `the body is a SolveRequest, so ${name} belongs in it as ${place}, not in the query`);
}
