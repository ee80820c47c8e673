import { badField } from "../errors.js";
import type { Source } from "../formats/read/source.js";
import { checkStopCount, type Reading } from "../formats/reading.js";
import { isOnEarth, placeOf } from "../formats/write/places.js";
import type { Instance, Roads } from "../gen/roundsman/v1/solver.js";
import type { Approach } from "../problem/problem.js";

const DEFAULT_SNAP_METRES = 1000;
const LARGEST_FACTOR = 1e9;
const AVOIDABLE = ["FERRIES", "TOLLS", "MOTORWAYS"] as const;

export type Avoidable = (typeof AVOIDABLE)[number];

/** Where a stop lies, to six decimals, and how the vehicle must come to it. */
export interface Place extends Approach {
  readonly lat: number;
  readonly lon: number;
  readonly snapsToAnyRoad?: boolean;
}

export const keyOf = ({ lat, lon, kerbside, heading, headingTolerance, snapsToAnyRoad }: Place) =>
  `${lat} ${lon} ${kerbside} ${heading} ${headingTolerance} ${snapsToAnyRoad}`;

/** What a request asks of a routing engine. */
export interface RoadQuery {
  readonly profile: string;
  /** Sorted, with none twice. */
  readonly avoid: readonly Avoidable[];
  readonly maxSnapMetres: number;
  readonly geometry: boolean;
  /** Stops at one place share it. Places are in the order of their first stops, which a stored table relies on. */
  readonly places: readonly Place[];
  readonly placeOfStop: readonly number[];
  readonly ids: readonly string[];
  readonly open: boolean;
  /** For each stop, whether it may be left out, and so may be out of reach. */
  readonly omissible: readonly boolean[];
}

/** Checks `instance.roads` against the rest of the instance. */
export function readRoadQuery(
  roads: Roads,
  instance: Instance,
  source: Source,
  reading: Reading,
): Omit<RoadQuery, "open" | "omissible"> {
  for (const name of ["matrix", "durations", "distances", "speed"] as const) {
    if (instance[name] === undefined) continue;
    const hint = name === "speed" ? "; to drive slower, set roads.timeFactor" : "";
    throw badField(`instance.${name}`, `roads give each leg its time and length, so leave out ${name}${hint}`);
  }
  if (source.matrix !== undefined) throw badField("instance.roads", "the file is a matrix, so it needs no roads");
  if (source.places === undefined || !isOnEarth(source.places)) throw lackOfPlaces(source);
  checkStopCount(source.size, "matrix", "instance.roads", reading);
  checkNumbers(roads);
  if (roads.avoid.some((kind) => !AVOIDABLE.includes(kind as Avoidable))) {
    throw badField("instance.roads.avoid", `roads.avoid may hold only ${AVOIDABLE.join(", ")}`);
  }
  const { profile, geometry, maxSnapMetres = DEFAULT_SNAP_METRES } = roads;
  const avoid = AVOIDABLE.filter((kind) => roads.avoid.includes(kind));
  return { profile, avoid, maxSnapMetres, geometry, ids: source.ids ?? [], ...distinctPlaces(source, roads) };
}

function lackOfPlaces({ placesFault }: Source) {
  const cause = placesFault?.message.replace(", and there is no matrix", "") ?? "these stops have none";
  return badField(placesFault?.fault.field ?? "instance.roads", `on roads, every stop needs lat and lon, but ${cause}`);
}

function checkNumbers(roads: Roads): void {
  for (const name of ["timeFactor", "maxSnapMetres", "costPerSecond", "costPerMetre"] as const) {
    const value = roads[name] ?? 1;
    const mayBeZero = name.startsWith("cost");
    if ((mayBeZero ? value >= 0 : value > 0) && value <= LARGEST_FACTOR) continue;
    const range = `${mayBeZero ? "from 0" : "above 0 and up"} to ${LARGEST_FACTOR}`;
    throw badField(`instance.roads.${name}`, `roads.${name} must be a number ${range}, not ${value}`);
  }
}

function distinctPlaces(
  { size, places: points, approaches }: Source,
  { snapToAnyRoad }: Roads,
): Pick<RoadQuery, "places" | "placeOfStop"> {
  const places: Place[] = [];
  const indexOf = new Map<string, number>();
  const placeOfStop = Array.from({ length: size }, (_, stop) => {
    const [lat, lon] = placeOf(points!, stop).map((degrees) => Number(degrees.toFixed(6)));
    const { kerbside = false, heading, headingTolerance } = approaches?.[stop] ?? {};
    const place = {
      lat: lat!,
      lon: lon!,
      kerbside,
      heading: heading === undefined ? undefined : Math.round(heading) % 360,
      ...(heading === undefined || headingTolerance === undefined
        ? {}
        : { headingTolerance: Math.round(headingTolerance) }),
      ...(snapToAnyRoad ? { snapsToAnyRoad: true } : {}),
    };
    if (!indexOf.has(keyOf(place))) indexOf.set(keyOf(place), places.push(place) - 1);
    return indexOf.get(keyOf(place))!;
  });
  return { places, placeOfStop };
}
