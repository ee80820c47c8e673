/** Stop 0 is the depot, which is left at time 0. Times are whole seconds, since the peers take no others. */
export interface Day {
  readonly matrix: readonly (readonly number[])[];
  readonly stops: readonly Stop[];
  readonly shipments: readonly Shipment[];
  readonly capacity?: number;
  /** If it is set, the stops that do not fit are left out. */
  readonly shift?: number;
}

export interface Stop {
  readonly serviceTime: number;
  readonly window?: readonly [earliest: number, latest: number];
  readonly delivery?: number;
  readonly pickup?: number;
}

/** One parcel. */
export interface Shipment {
  readonly pickup: number;
  readonly dropoff: number;
}

export const bodyOf = (day: Day, fields: object) => Buffer.from(JSON.stringify({ ...requestOf(day), ...fields }));

function requestOf({ matrix, stops, shipments, capacity, shift }: Day) {
  const asLoad = (amount: number | undefined) => (amount === undefined ? [] : [amount]);
  return {
    instance: {
      matrix,
      stops: stops.map(({ serviceTime, window, delivery, pickup }) => ({
        serviceTime,
        windows: window ? [{ earliest: window[0], latest: window[1] }] : [],
        delivery: asLoad(delivery),
        pickup: asLoad(pickup),
      })),
    },
    route: {
      start: 0,
      capacity: asLoad(capacity),
      shipments: shipments.map((shipment) => ({ ...shipment, load: [1] })),
      ...(shift === undefined ? {} : { latestFinishTime: shift, skipIfNeeded: true }),
    },
  };
}

/**
 * The driving time of a round trip through `visits`, and a whole shift for each stop left out. Infinity if it breaks a
 * rule. Every solver's routes are judged here, apart from the service.
 */
export function objectiveOf({ matrix, stops, shipments, capacity = Infinity, shift }: Day, visits: readonly number[]) {
  const leftOut = stops.length - 1 - visits.length;
  if (new Set([0, ...visits]).size !== visits.length + 1 || (leftOut > 0 && shift === undefined)) return Infinity;
  if (shipments.some(({ pickup, dropoff }) => visits.indexOf(pickup) > visits.indexOf(dropoff))) return Infinity;
  const parcels = new Map(shipments.flatMap(({ pickup, dropoff }) => [[pickup, 1] as const, [dropoff, -1] as const]));
  let load = visits.reduce((sum, stop) => sum + (stops[stop]!.delivery ?? 0), 0);
  let [at, clock, driving] = [0, 0, 0];
  for (const stop of [...visits, 0]) {
    const { serviceTime, window: [earliest, latest] = [0, Infinity], delivery = 0, pickup = 0 } = stops[stop]!;
    clock = Math.max(clock + matrix[at]![stop]!, earliest);
    if (clock > latest || load > capacity) return Infinity;
    clock += serviceTime;
    driving += matrix[at]![stop]!;
    load += pickup - delivery + (parcels.get(stop) ?? 0);
    at = stop;
  }
  return clock > (shift ?? Infinity) ? Infinity : driving + leftOut * (shift ?? 0);
}
