import { DAY } from "../../../problem/clock.js";

export interface Ends {
  readonly earliest?: number | undefined;
  readonly latest?: number | undefined;
}

/**
 * Puts a window that is written in times of day on the day that is meant. An end before its start, or at 00:00, is on
 * the next day. So is a window that closed more than 12 hours before the route starts; one that closed later was missed.
 * Returns the same object if nothing moves.
 */
export function pastMidnight(window: Ends, startTime: number): Ends {
  const { earliest, latest } = window;
  if (latest === undefined) return window;
  if (latest === 0 || latest < (earliest ?? 0)) return { earliest, latest: latest + DAY };
  if (latest >= startTime - DAY / 2 || latest < startTime - 1.5 * DAY) return window;
  return { earliest: earliest === undefined ? undefined : earliest + DAY, latest: latest + DAY };
}
