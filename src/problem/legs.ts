import type { Break } from "./day.js";
import type { Problem } from "./problem.js";
import { legTimeOf, type Timing } from "./timing.js";

/**
 * The time of the leg into each place of the order, with its set-up. The first is 0, and the last is a round trip's
 * return, or 0 on an open route.
 */
export function legTimesOf({ open, day }: Problem, timing: Timing, order: Int32Array): Float64Array {
  const legTime = legTimeOf(timing);
  const legs = new Float64Array(order.length + 1);
  for (let place = 1; place < (open ? order.length : legs.length); place++) {
    const to = order[place % order.length]!;
    const driving = legTime(order[place - 1]!, to);
    legs[place] = driving > 0 ? driving + (day?.stops[to]?.setupTime ?? 0) : 0;
  }
  return legs;
}

export interface Crossing {
  readonly arrival: number;
  /** When the vehicle has arrived and its breaks are over. */
  readonly ready: number;
  readonly breakStarts: readonly number[];
}

/** Drives a leg, and begins each of these breaks as soon as it may: on the way, or while waiting at the leg's end. */
export function crossLeg(departure: number, legTime: number, breaks: readonly Break[]): Crossing {
  let [clock, left] = [departure, legTime];
  let arrival: number | undefined;
  const breakStarts = breaks.map(({ earliest, duration }) => {
    const start = Math.max(clock, earliest);
    if (clock + left <= start) arrival ??= clock + left;
    left = Math.max(0, left - (start - clock));
    clock = start + duration;
    return start;
  });
  return { arrival: arrival ?? clock + left, ready: clock + left, breakStarts };
}
