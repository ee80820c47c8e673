import { badField, quote } from "../../errors.js";
import { isJsonObject, type JsonObject } from "../json/object.js";
import { suggest } from "../suggest.js";

export type Query = readonly (readonly [name: string, value: string])[];

const under = (parent: string, ...names: string[]) =>
  names.map((name) => [name, `${parent}${name}`.split(".")] as const);

/** The fields that the query may set when the body is a file, each with its path in SolveRequest. */
export const QUERY_FIELDS: ReadonlyMap<string, readonly string[]> = new Map([
  ...under("", "algorithm", "seed", "bound", "summary"),
  ...under("limits.", "timeMs", "stallMs", "targetCost", "targetGap", "evaluations", "threads"),
  ...under("route.", "start", "end", "startId", "endId", "open", "startTime", "objective"),
  ...under(
    "route.",
    "capacity",
    "latestStartTime",
    "latestFinishTime",
    "maxDuration",
    "maxDrivingTime",
    "maxDistance",
    "skipIfNeeded",
  ),
  ["break", ["route", "breaks"]],
  ...under("instance.", "speed", "name", "serviceTime"),
  ...under("instance.fileOptions.", "columns", "sheet", "dateOrder", "timeZone"),
  ["roads", ["instance", "roads", "profile"]],
  ...under("instance.roads.", "geometry", "timeFactor", "avoid", "maxSnapMetres", "costPerSecond", "costPerMetre"),
]);

const FLAGS = new Set(["bound", "summary", "open", "geometry", "skipIfNeeded"]);

/** Refuses a name that is not `known`, or is given twice. Only `break` may be repeated, and is joined by commas. */
export function checkQuery(query: Query, known: readonly string[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const [name, value] of query) {
    if (!known.includes(name)) {
      const hint = known.length === 0 ? "this call takes none" : suggest(name, known);
      throw badField(name, `there is no query field ${quote(name)}; ${hint}`);
    }
    if (values.has(name) && name !== "break") throw badField(name, `the query gives ${name} twice`);
    values.set(name, values.has(name) ? `${values.get(name)},${value}` : value);
  }
  return values;
}

export function readFlag(name: string, value: string): boolean {
  if (/^(|true|1)$/i.test(value)) return true;
  if (/^(false|0)$/i.test(value)) return false;
  throw badField(name, `${name} must be true or false, not ${quote(value)}`);
}

/** A SolveRequest in JSON, with the query's fields put in their places. Times stay as they are written. */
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
  if (name === "capacity") return text.split(",").map((amount) => amount.trim());
  if (name === "break") return text.split(",").map(readBreak);
  if (name === "avoid") return text.split(/[\s,]+/).filter(Boolean);
  return FLAGS.has(name) ? readFlag(name, text) : text;
}

function readBreak(text: string): JsonObject {
  const [, ...parts] = /^(.+)@(.+?)[-–](.+)$/.exec(text) ?? [];
  if (parts.length === 0) throw badField("break", `a break must be like 30min@11:30-13:30, not ${quote(text)}`);
  const [duration, earliest, latest] = parts.map((part) => part.trim());
  return { duration, earliest, latest };
}

export function refuseQueryBesideRequest(query: Query): void {
  const [name] = checkQuery(query, [...QUERY_FIELDS.keys()]).keys();
  if (name === undefined) return;
  const place = QUERY_FIELDS.get(name)!.join(".");
  throw badField(name, `the body is a SolveRequest, so ${name} belongs in it as ${place}, not in the query`);
}
