import { encodePolyline } from "../formats/polyline.js";
import { type Avoidable, keyOf, type Place } from "../request/road-query.js";
import type { Session } from "./engine.js";

const CLASSES: Record<Avoidable, string> = { FERRIES: "ferry", TOLLS: "toll", MOTORWAYS: "motorway" };
const HEADING_TOLERANCE = 60;
/** With the headers, this stays under the 25,024 bytes at which newer servers drop a request. */
const LONGEST_URL = 24_000;

/** The path and the options of a call. `hints` has one for each place, which may be empty. */
export function urlOf(
  service: "table" | "route",
  places: readonly Place[],
  options: readonly string[],
  avoid: readonly Avoidable[],
  hints?: readonly string[],
) {
  // A server has one profile, and ignores the name in the path. A polyline leaves more room for hints.
  const coordinates = hints
    ? `polyline6(${encodeURIComponent(encodePolyline(places.map(({ lat, lon }) => [lat, lon])))})`
    : places.map(({ lat, lon }) => `${lon.toFixed(6)},${lat.toFixed(6)}`).join(";");
  const path = `/${service}/v1/driving/${coordinates}`;
  const query = [...options, ...approachOptions(places)];
  if (places.some(({ snapsToAnyRoad }) => snapsToAnyRoad)) query.push("snapping=any");
  if (avoid.length > 0) query.push(`exclude=${avoid.map((kind) => CLASSES[kind]).join(",")}`);
  if (hints) query.push(`hints=${fitting(hints, LONGEST_URL - path.length - query.join("&").length).join(";")}`);
  return { path, query };
}

/**
 * The places of a table's URL, and the options that pick rows and columns from them. The anchors go along unused: a call
 * whose places all lie on one cut-off piece of road would be answered on that piece, unlike every other call.
 */
export function layOut(sources: readonly Place[], targets: readonly Place[], { anchors }: Session) {
  const all: Place[] = [];
  const indexes = new Map<string, number>();
  const indexOf = (place: Place) => {
    const key = keyOf(place);
    if (!indexes.has(key)) indexes.set(key, all.push(place) - 1);
    return indexes.get(key);
  };
  const options = [`sources=${sources.map(indexOf).join(";")}`, `destinations=${targets.map(indexOf).join(";")}`];
  for (const anchor of anchors) indexOf(anchor);
  // OSRM refuses a table of one place.
  return { all: all.length === 1 ? [...all, ...all] : all, options };
}

/** As many hints as fit, and empty ones after them. */
function fitting(hints: readonly string[], room: number): string[] {
  let bytes = 0;
  return hints.map((hint) => {
    bytes += hint.length + 1;
    return bytes <= room ? hint : "";
  });
}

function approachOptions(places: readonly Place[]): string[] {
  const lists = {
    approaches: places.map(({ kerbside }) => (kerbside ? "curb" : "")),
    bearings: places.map(({ heading, headingTolerance = HEADING_TOLERANCE }) =>
      heading === undefined ? "" : `${heading},${headingTolerance}`,
    ),
  };
  return Object.entries(lists).flatMap(([name, list]) => (list.some(Boolean) ? `${name}=${list.join(";")}` : []));
}
