import { type Fault, ServiceError } from "../errors.js";
import { nameStop } from "../problem/problem.js";
import type { RoadQuery } from "../request/road-query.js";
import { cellsOf, NO_WAY, type RoadTable, type Snap } from "../request/road-table.js";

const HUBS = 5;
const MOST_STOPS_NAMED = 500;
const TOO_FAR = "Beyond roads.maxSnapMetres";

/** A few places, spread over the list. Their rows and columns are enough to tell which places are cut off. */
export function hubsOf(places: readonly number[]): number[] {
  const count = Math.min(HUBS, places.length);
  return Array.from({ length: count }, (_, i) => places[Math.floor((i * places.length) / count)]!);
}

/**
 * The places that are cut off from the largest group. A round trip needs a way in and a way out. On an open route one
 * of them will do, since the place may come first or last.
 */
export function cutOffAmong(places: readonly number[], table: RoadTable, open: boolean): number[] {
  const { size, durations } = cellsOf(table);
  const leads = (from: number, to: number) => durations[from * size + to] !== NO_WAY;
  const groupOf = (hub: number) => places.filter((place) => leads(hub, place) && leads(place, hub));
  const hubs = hubsOf(places);
  const largest = new Set(hubs.map(groupOf).sort((one, other) => other.length - one.length)[0]);
  const mainHubs = hubs.filter((hub) => largest.has(hub));
  return places.filter((place) => {
    const hasWayIn = mainHubs.some((hub) => leads(hub, place));
    const hasWayOut = mainHubs.some((hub) => leads(place, hub));
    return open ? !hasWayIn && !hasWayOut : !hasWayIn || !hasWayOut;
  });
}

export interface Unreached {
  readonly snaps: readonly (Snap | undefined)[];
  readonly far: readonly number[];
  readonly cutOff: readonly number[];
  /** The far places that would lie on a road with their latitude and longitude exchanged. */
  readonly swapped: readonly number[];
}

export function outOfReach(query: RoadQuery, { snaps, far, cutOff, swapped }: Unreached): ServiceError {
  const stopsAt = (places: readonly number[]) => {
    const wanted = new Set(places);
    return query.placeOfStop.flatMap((place, stop) => (wanted.has(place) ? stop : []));
  };
  const list = (heading: string, places: readonly number[]) => {
    const stops = stopsAt(places);
    const names = stops.slice(0, MOST_STOPS_NAMED).map((stop) => {
      const place = query.placeOfStop[stop]!;
      const [metres, { heading }] = [snaps[place]?.metres, query.places[place]!];
      const road = heading === undefined ? "road" : `road that fits its heading of ${heading}°`;
      return `${nameStop(query, stop)} ${metres === undefined ? `has no ${road} in range` : `is ${Math.round(metres)} m from a ${road}`}`;
    });
    const rest = stops.length > names.length ? `, and ${stops.length - names.length} more` : "";
    return stops.length === 0 ? [] : `${heading}: ${names.join(", ")}${rest}`;
  };
  const [swappedStops, all] = [stopsAt(swapped), stopsAt([...far, ...cutOff])];
  const whose =
    swappedStops.length === all.length
      ? ""
      : ` at ${nameStop(query, swappedStops[0]!)}${swappedStops.length > 1 ? " and others" : ""}`;
  const message = [
    `${all.length} ${all.length === 1 ? "stop is" : "stops are"} out of reach${swapped.length > 0 ? `; lat and lon look swapped${whose}` : ""}`,
    list(`${TOO_FAR}, which is ${query.maxSnapMetres}`, far),
    list("On roads that are cut off from the other stops", cutOff),
  ];
  return new ServiceError({
    kind: "invalid",
    reason: "OUT_OF_REACH",
    field: `instance.stops[${all[0]}]`,
    message: message.flat().join(". "),
  });
}

/** Whether every stop that `outOfReach` named has a road. */
export const isOnlyCutOff = ({ message }: Fault) => !message.includes(TOO_FAR);
