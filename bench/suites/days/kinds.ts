import { legCostOf } from "../../../src/problem/costs.js";
import { identityOrder } from "../../../src/solver/core/orders.js";
import { Random } from "../../../src/solver/core/random.js";
import { loadInstance } from "../../instances.js";
import type { Day, Stop } from "./day.js";

const SERVICE_TIME = 120;
const SLOTS = { count: 4, bookedShare: 0.7 };
const APPOINTMENTS = { count: 6, seconds: 1800 };
const COURIER_BAG_SHARE = 0.4;
const VAN = { returnShare: 0.4, largestLoad: 20, fullShare: 0.97 };
const SHIFT_SHARE = 0.55;

type Kind = (plain: Day, random: Random) => Day;

/** Each kind of day has a feasible route by the way it is made. */
export const KINDS = {
  /** Customers choose a slot at random. Each slot lasts as long as a nearest-neighbour route needs for them. */
  slots(day, random) {
    const slotOf = day.stops.map(() => random.below(SLOTS.count));
    const stops = [...day.stops];
    let [at, opens] = [0, 0];
    for (let slot = 0; slot < SLOTS.count; slot++) {
      const members = customersOf(day).filter((stop) => slotOf[stop] === slot);
      const { last, seconds } = nearestNeighbour(day, at, members);
      for (const stop of members) {
        if (random.fraction() < SLOTS.bookedShare) stops[stop] = { ...stops[stop]!, window: [opens, opens + seconds] };
      }
      [at, opens] = [last, opens + seconds];
    }
    return { ...day, stops };
  },

  /** The first few customers, which lie anywhere, have appointments spread over the day. */
  appointments(day) {
    const { seconds } = nearestNeighbour(day, 0, customersOf(day));
    const stops = [...day.stops];
    for (let stop = 1, opens = 0; stop <= APPOINTMENTS.count; stop++) {
      opens += Math.max(Math.round(seconds / (APPOINTMENTS.count + 1)), SERVICE_TIME + day.matrix[stop - 1]![stop]!);
      stops[stop] = { ...stops[stop]!, window: [opens, opens + APPOINTMENTS.seconds] };
    }
    return { ...day, stops };
  },

  courier(day) {
    const count = Math.floor((day.stops.length - 1) / 2);
    const shipments = Array.from({ length: count }, (_, i) => ({ pickup: 2 * i + 1, dropoff: 2 * i + 2 }));
    return { ...day, shipments, capacity: Math.ceil(COURIER_BAG_SHARE * count) };
  },

  /** The van leaves nearly full, and the returns nearly fill it again. */
  van(day, random) {
    const amount = (share: number) => Math.ceil(((1 + random.below(VAN.largestLoad)) * 0.5) / share);
    const stops = day.stops.map((stop, index): Stop => {
      if (index === 0) return stop;
      const isReturn = random.fraction() < VAN.returnShare;
      return {
        ...stop,
        ...(isReturn ? { pickup: amount(VAN.returnShare) } : { delivery: amount(1 - VAN.returnShare) }),
      };
    });
    const total = (side: "pickup" | "delivery") => stops.reduce((sum, stop) => sum + (stop[side] ?? 0), 0);
    return { ...day, stops, capacity: Math.ceil(Math.max(total("pickup"), total("delivery")) / VAN.fullShare) };
  },

  overfull: (day) => ({ ...day, shift: Math.round(SHIFT_SHARE * nearestNeighbour(day, 0, customersOf(day)).seconds) }),
} satisfies Record<string, Kind>;

/** A depot and `size` customers, drawn from a road table. */
export function makeDay(dataDir: string, table: string, size: number, kind: keyof typeof KINDS, seed: number): Day {
  const { problem } = loadInstance(dataDir, table);
  const random = new Random(seed);
  const all = identityOrder(problem.size);
  random.shuffle(all);
  const drawn = [...all.subarray(0, size + 1)];
  const cost = legCostOf(problem.costs);
  const matrix = drawn.map((from) => drawn.map((to) => (from === to ? 0 : Math.round(cost(from, to)))));
  const stops = drawn.map((_, stop) => ({ serviceTime: stop === 0 ? 0 : SERVICE_TIME }));
  return KINDS[kind]({ matrix, stops, shipments: [] }, random);
}

const customersOf = ({ stops }: Day) => [...stops.keys()].slice(1);

function nearestNeighbour({ matrix }: Day, from: number, stops: readonly number[]): { last: number; seconds: number } {
  const left = new Set(stops);
  let [last, seconds] = [from, 0];
  while (left.size > 0) {
    const row = matrix[last]!;
    last = [...left].reduce((one, other) => (row[other]! < row[one]! ? other : one));
    seconds += row[last]! + SERVICE_TIME;
    left.delete(last);
  }
  return { last, seconds };
}
