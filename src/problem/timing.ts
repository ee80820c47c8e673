import type { Calendar } from "./clock.js";
import { type Costs, type LegCost, legCostOf } from "./costs.js";

/** Windows are extended by this fraction, so that floating-point error in a sum of times does not make a stop late. */
const GRACE = 2 ** -46;

/** A limit that a sum may reach, whatever its rounding. */
export const withGrace = (limit: number) => limit + GRACE * Math.abs(limit);

/** A window's end as the caller gave it. Rounding to 13 digits removes `GRACE`. */
export const withoutGrace = (closing: number) => Number(closing.toPrecision(13));

export type Window = readonly [opens: number, closes: number];

/** The windows of all stops, in flat arrays. Each stop's windows are sorted and do not overlap. */
export interface Windows {
  /** The windows of stop s are those from `firsts[s]` up to `firsts[s + 1]`. */
  readonly firsts: Int32Array;
  readonly opens: Float64Array;
  readonly closes: Float64Array;
}

/** What a schedule is worked out from. */
export interface Timing {
  /** A leg's travel time is its cost in `legs`, divided by `speed`. */
  readonly legs: Costs;
  readonly speed: number;
  readonly services: Float64Array;
  readonly windows: Windows;
  /** The windows or the start were written as times of day, and all times are seconds since midnight. */
  readonly isClock: boolean;
  readonly hasClockWindows: boolean;
  readonly calendar: Calendar | undefined;
}

/** Sorts each stop's windows, merges those that overlap, and packs them all into flat arrays. */
export function packWindows(size: number, givenFor: (stop: number) => readonly Window[]): Windows {
  const firsts = new Int32Array(size + 1);
  const opens: number[] = [];
  const closes: number[] = [];
  for (let stop = 0; stop < size; stop++) {
    for (const [from, to] of [...givenFor(stop)].sort(([one], [other]) => (one < other ? -1 : 1))) {
      const end = withGrace(to);
      if (opens.length > firsts[stop]! && from <= closes.at(-1)!) {
        closes.push(Math.max(closes.pop()!, end));
      } else {
        opens.push(from);
        closes.push(end);
      }
    }
    firsts[stop + 1] = opens.length;
  }
  return { firsts, opens: Float64Array.from(opens), closes: Float64Array.from(closes) };
}

export function windowsOf({ firsts, opens, closes }: Windows, stop: number): Window[] {
  const windows: Window[] = [];
  for (let window = firsts[stop]!; window < firsts[stop + 1]!; window++) {
    windows.push([opens[window]!, withoutGrace(closes[window]!)]);
  }
  return windows;
}

/**
 * When service begins. An early vehicle waits for the next window, and one that missed them all is served on arrival.
 */
export function serviceStart({ firsts, opens, closes }: Windows, stop: number, arrival: number): number {
  for (let window = firsts[stop]!; window < firsts[stop + 1]!; window++) {
    if (arrival <= closes[window]!) return Math.max(arrival, opens[window]!);
  }
  return arrival;
}

export function firstOpening({ firsts, opens }: Windows, stop: number): number {
  return firsts[stop] === firsts[stop + 1] ? -Infinity : opens[firsts[stop]!]!;
}

export function lastClosing({ firsts, closes }: Windows, stop: number): number {
  return firsts[stop] === firsts[stop + 1] ? Infinity : closes[firsts[stop + 1]! - 1]!;
}

/** The travel time of each leg. A forbidden leg takes no time, just as it adds no cost. */
export function legTimeOf({ legs, speed }: Timing): LegCost {
  const legCost = legCostOf(legs);
  return (from, to) => {
    const leg = from === to ? 0 : legCost(from, to);
    return leg === Infinity ? 0 : leg / speed;
  };
}
