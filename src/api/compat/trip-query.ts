import { quote, ServiceError } from "../../errors.js";
import { decodePolyline } from "../../formats/polyline.js";
import type { Avoidable, Place } from "../../request/road-query.js";
import type { WantedDirections } from "../../roads/engine.js";

/** A request to OSRM's /trip. */
export interface TripQuery {
  readonly profile: string;
  readonly places: readonly Place[];
  readonly radiuses: readonly number[];
  readonly avoid: readonly Avoidable[];
  readonly isRoundTrip: boolean;
  readonly startsAtFirst: boolean;
  readonly endsAtLast: boolean;
  readonly skipsWaypoints: boolean;
  readonly wanted: WantedDirections;
}

const CLASSES = new Map<string, Avoidable>([
  ["ferry", "FERRIES"],
  ["toll", "TOLLS"],
  ["motorway", "MOTORWAYS"],
]);
const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)`;
const PAIR = new RegExp(`^${NUMBER},${NUMBER}$`);
const ANNOTATION = "(?:duration|distance|speed|weight|nodes|datasources)";
const FLAG = /^(true|false)$/;

/** What each option may be. One of PER_PLACE has an entry for each place, which may be empty. */
const OPTIONS = {
  roundtrip: FLAG,
  source: /^(any|first)$/,
  destination: /^(any|last)$/,
  overview: /^(simplified|full|false)$/,
  geometries: /^(polyline|polyline6|geojson)$/,
  steps: FLAG,
  annotations: new RegExp(`^(true|false|${ANNOTATION}(,${ANNOTATION})*)$`),
  generate_hints: FLAG,
  skip_waypoints: FLAG,
  snapping: /^(default|any)$/,
  exclude: /^[a-z\d]+(,[a-z\d]+)*$/i,
};
const PER_PLACE = {
  radiuses: new RegExp(`^(unlimited|${NUMBER})?$`),
  bearings: /^(-?\d+,-?\d+)?$/,
  approaches: /^(unrestricted|curb)?$/,
  hints: /^[\w=-]*$/,
};

/** `code` is OSRM's. */
export const tripError = (code: string, message: string) =>
  new ServiceError({ kind: "invalid", reason: code, message });

export function readTripQuery(url: string): TripQuery {
  const [path, query] = splitAtQuery(unescaped(url));
  const [, version, profile, coordinates] = /^\/trip\/v(\d+)\/([\w.-]+)\/(.+)$/s.exec(path) ?? [];
  if (coordinates === undefined) throw tripError("InvalidUrl", "the URL must be /trip/v1/{profile}/{lon,lat;lon,lat…}");
  if (version !== "1") throw tripError("InvalidVersion", `/trip has no version ${quote(version!)}`);
  const points = pointsIn(coordinates.replace(/\.json$/, ""));
  const options = optionsIn(query);
  const { radiuses, bearings, approaches } = listsIn(options, points.length);
  const isSet = (name: string, value = "true") => options.get(name) === value;
  const places = points.map(([lat, lon], index) => ({
    lat,
    lon,
    kerbside: approaches[index] === "curb",
    ...bearingIn(bearings[index]),
    ...(isSet("snapping", "any") ? { snapsToAnyRoad: true } : {}),
  }));
  if (places.length < 2) throw tripError("InvalidOptions", "a trip needs at least two coordinates");
  const shape = {
    isRoundTrip: !isSet("roundtrip", "false"),
    startsAtFirst: isSet("source", "first"),
    endsAtLast: isSet("destination", "last"),
  };
  const odd = places.findIndex(({ lat, lon }) => Math.abs(lat) > 90 || Math.abs(lon) > 180);
  if (odd !== -1) throw tripError("InvalidValue", `coordinate ${odd} is out of range; longitude comes first`);
  if (!shape.isRoundTrip && !shape.startsAtFirst && !shape.endsAtLast)
    throw tripError("NotImplemented", "with roundtrip=false, set source=first or destination=last");
  return {
    profile: profile!,
    places,
    radiuses: radiuses.map((radius) => (radius === "" || radius === "unlimited" ? Infinity : Number(radius))),
    avoid: [...new Set(options.get("exclude")?.split(",").map(avoidableOf))].sort(),
    ...shape,
    skipsWaypoints: isSet("skip_waypoints"),
    wanted: {
      overview: (options.get("overview") ?? "simplified") as WantedDirections["overview"],
      geometries: (options.get("geometries") ?? "polyline") as WantedDirections["geometries"],
      steps: isSet("steps"),
      annotations: options.get("annotations") ?? "false",
      hints: !isSet("generate_hints", "false"),
    },
  };
}

function unescaped(url: string): string {
  return url.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** A polyline may hold question marks, so the query begins only after its closing bracket. */
function splitAtQuery(url: string): [path: string, query?: string] {
  const at = url.indexOf("?", /^[^?]*\/polyline6?\(/.test(url) ? url.indexOf(")") : 0);
  return at === -1 ? [url] : [url.slice(0, at), url.slice(at + 1)];
}

function pointsIn(text: string): [lat: number, lon: number][] {
  const [, isSix, encoded] = /^polyline(6)?\(([?-~]+)\)$/.exec(text) ?? [];
  if (encoded !== undefined) return decodePolyline(encoded, isSix ? 6 : 5);
  return text.split(";").map((pair, index) => {
    if (!PAIR.test(pair)) throw tripError("InvalidQuery", `coordinate ${index} must be lon,lat, not ${quote(pair)}`);
    return pair.split(",").map(Number).reverse() as [number, number];
  });
}

function optionsIn(query: string | undefined): Map<string, string> {
  const options = (query ? query.split("&") : []).map((option): [string, string] => {
    const [, name = "", value] = /^([^=]*)(?:=(.*))?$/s.exec(option)!;
    const isList = Object.hasOwn(PER_PLACE, name);
    if (!isList && !Object.hasOwn(OPTIONS, name)) throw tripError("InvalidQuery", `/trip has no option ${quote(name)}`);
    const pattern = { ...OPTIONS, ...PER_PLACE }[name as keyof typeof OPTIONS];
    const odd = (isList && value !== undefined ? value.split(";") : [value]).findIndex(
      (entry) => entry === undefined || !pattern.test(entry),
    );
    if (odd !== -1)
      throw tripError("InvalidQuery", `${isList ? `entry ${odd} of ` : ""}${name} has a value that it cannot take`);
    return [name, value!];
  });
  return new Map(options);
}

function listsIn(options: ReadonlyMap<string, string>, count: number) {
  const lists = Object.keys(PER_PLACE).map((name) => {
    const entries = options.get(name)?.split(";") ?? new Array<string>(count).fill("");
    if (entries.length === count) return [name, entries];
    throw tripError("InvalidOptions", `${name} has ${entries.length} entries, but there are ${count} coordinates`);
  });
  return Object.fromEntries(lists) as Record<keyof typeof PER_PLACE, string[]>;
}

function bearingIn(entry = ""): Pick<Place, "heading" | "headingTolerance"> {
  if (entry === "") return {};
  const [heading, headingTolerance] = entry.split(",").map(Number) as [number, number];
  if (heading >= 0 && heading <= 360 && headingTolerance >= 0 && headingTolerance <= 180)
    return { heading, headingTolerance };
  throw tripError("InvalidOptions", `the bearing ${quote(entry)} must be from 0 to 360, with a range from 0 to 180`);
}

function avoidableOf(name: string): Avoidable {
  const kind = CLASSES.get(name);
  if (kind === undefined)
    throw tripError("InvalidValue", `exclude takes ${[...CLASSES.keys()].join(", ")}, not ${quote(name)}`);
  return kind;
}
