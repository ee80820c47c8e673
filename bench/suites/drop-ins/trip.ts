import { isDeepStrictEqual } from "node:util";

export interface TripReply {
  readonly code: string;
  readonly trips?: readonly { duration: number }[];
}

const ENDS = ["true", "false"].flatMap((roundtrip) =>
  ["any", "first"].flatMap((source) =>
    ["any", "last"].map((destination) => `roundtrip=${roundtrip}&source=${source}&destination=${destination}`),
  ),
);
const OUTPUTS = [
  ...["simplified", "full", "false"].map((value) => `overview=${value}`),
  ...["polyline", "polyline6", "geojson"].map((value) => `geometries=${value}`),
  ...["true", "duration,nodes"].map((value) => `annotations=${value}`),
  "steps=true",
  "generate_hints=false",
  "skip_waypoints=true",
  "snapping=any",
  "exclude=motorway",
];
/** OSRM gives times to a tenth of a second, leg by leg. */
const ROUNDING_SECONDS = 0.5;

export async function askTrip(url: string, path: string): Promise<TripReply & { status: number }> {
  const response = await fetch(url + path);
  return { ...((await response.json()) as TripReply), status: response.status };
}

export const tripPath = (places: readonly string[], query = "") =>
  `/trip/v1/driving/${places.join(";")}${query && `?${query}`}`;

/** The keys and types of a reply. Steps have keys that depend on the turn, so only a leg's first step is looked into. */
function shapeOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (typeof value !== "object" || value === null) return typeof value;
  const fields = Object.entries(value).filter(
    ([key]) => !/^(modifier|ref|destinations|classes|lanes|exits)$/.test(key),
  );
  return Object.fromEntries(fields.map(([key, field]) => [key, shapeOf(field)]));
}

function oddPaths([one, other]: readonly string[]): string[] {
  const both = [one!, other!];
  const queries = ["source=last", "colour=red", "continue_straight=true", "alternatives=true", "steps=yes", "overview"];
  const lists = [
    "radiuses=5",
    "radiuses=;0.001",
    "bearings=400,10;",
    "bearings=a;",
    "approaches=curb",
    "approaches=curb;",
    "hints=;",
  ];
  return [
    ...[...queries, ...lists, "exclude=gravel", "exclude=toll,ferry"].map((query) => tripPath(both, query)),
    ...[[one!], [one!, "7.4,95"], [one!, "x,y"], [one!, one!]].map((places) => tripPath(places)),
    `/trip/v2/driving/${both.join(";")}`,
    `/trip/v1/camel/${both.join("%3B")}.json`,
    "/trip/v1/driving/",
  ];
}

/** Sends both every option and some odd requests. Returns how many were sent, and where ours differs or is longer. */
export async function checkWithOsrm(osrm: string, url: string, places: readonly string[]) {
  const queries = ENDS.flatMap((ends) => [ends, ...OUTPUTS.map((output) => `${ends}&${output}`)]);
  const paths = [...queries.map((query) => tripPath(places, query)), ...oddPaths(places)];
  const faults: string[] = [];
  for (const path of paths) {
    const [theirs, ours] = [await askTrip(osrm, path), await askTrip(url, path)];
    const [their, our] = [theirs, ours].map(({ trips }) => trips?.[0]?.duration ?? 0) as [number, number];
    const name = path.replace(places.join(";"), "…");
    if (ours.code !== theirs.code || ours.status !== theirs.status)
      faults.push(`${name}: ${ours.code}, not ${theirs.code}`);
    else if (!isDeepStrictEqual(shapeOf(ours), shapeOf(theirs))) faults.push(`${name}: another shape`);
    else if (our > their + ROUNDING_SECONDS) faults.push(`${name}: ${our} s, against ${their} s`);
  }
  return { count: paths.length, faults };
}
