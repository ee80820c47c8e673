import type { InstanceRequest } from "../../client/submission.js";
import type { JobStops, Route, Stop, Tour } from "../../gen/types/roundsman/v1/solver.js";

export type NewStop = Required<Pick<Stop, "id" | "lat" | "lon" | "serviceTime">>;

/** What the user has changed since a job's tour. */
export interface Changes {
  readonly added: readonly NewStop[];
  readonly dropped: readonly number[];
  /** The stops that the route is to begin with. Undefined keeps the job's own prefix. */
  readonly locked: readonly number[] | undefined;
}

export const NO_CHANGES: Changes = { added: [], dropped: [], locked: undefined };

/** A pickup and its drop-off come and go together. */
export function withPartner({ shipments }: Route, stop: number): number[] {
  const shipment = shipments.find(({ pickup, dropoff }) => pickup === stop || dropoff === stop);
  return shipment === undefined ? [stop] : [shipment.pickup, shipment.dropoff];
}

/** A stop at this place, which takes as long to serve as the day's typical one. */
export function newStopAt({ stops }: JobStops, { added }: Changes, lat: number, lon: number): NewStop {
  const taken = new Set([...stops, ...added].map(({ id }) => id));
  let count = 1;
  while (taken.has(`New stop ${count}`)) count++;
  const serviceTime = stops.map((stop) => stop.serviceTime).sort((a, b) => a - b)[stops.length >> 1]!;
  return { id: `New stop ${count}`, lat: Number(lat.toFixed(6)), lon: Number(lon.toFixed(6)), serviceTime };
}

/** The job's request with the changes made. It starts from the job's tour, and runs until it stops gaining. */
export function changedRequest(
  name: string,
  { stops, setting, columns }: JobStops,
  tour: Tour,
  changes: Changes,
): InstanceRequest {
  const { roads, speed, speedUnit } = setting!;
  const route = setting!.route!;
  const isKept = (stop: number) => !changes.dropped.includes(stop);
  const kept = [...stops.keys()].filter(isKept);
  const indexOf = new Map(kept.map((stop, index) => [stop, index]));
  const moved = (stop: number | undefined) => indexOf.get(stop ?? -1);
  const allMoved = (list: readonly number[]) => list.flatMap((stop) => moved(stop) ?? []);
  return {
    instance: {
      name,
      stops: [...kept.map((stop) => withoutDefaults(withoutLoadColumns(stops[stop]!, columns))), ...changes.added],
      roads: roads && { ...roads, geometry: true },
      speed,
      speedUnit,
    },
    route: {
      ...route,
      start: moved(route.start),
      end: moved(route.end),
      prefix: allMoved(changes.locked?.filter((stop) => stop !== route.end) ?? route.prefix),
      precedences: route.precedences
        .filter(({ before, after }) => isKept(before) && isKept(after))
        .map(({ before, after }) => ({ before: moved(before), after: moved(after) })),
      shipments: route.shipments
        .filter(({ pickup }) => isKept(pickup))
        .map(({ pickup, dropoff, load }) => ({ pickup: moved(pickup), dropoff: moved(dropoff), load })),
    },
    initialOrder: allMoved(tour.order),
  };
}

/** The loads are fields of the stop now, and would else be shown twice. */
function withoutLoadColumns(stop: Stop, columns: JobStops["columns"]): Stop {
  const isLoad = (name: string) =>
    columns.some(({ heading, role }) => heading === name && /^(load|pickup)$/.test(role));
  return { ...stop, details: Object.fromEntries(Object.entries(stop.details).filter(([name]) => !isLoad(name))) };
}

/** In these fields 0 is a value, and in the others a default. */
const OPTIONAL = ["x", "y", "lat", "lon", "skipCost", "heading", "headingTolerance"];

/** Keeps the curl command readable. */
function withoutDefaults(stop: Stop): Partial<Stop> {
  const isSet = (value: unknown) => (typeof value === "object" ? Object.keys(value!).length > 0 : Boolean(value));
  return Object.fromEntries(Object.entries(stop).filter(([field, value]) => OPTIONAL.includes(field) || isSet(value)));
}
