/** Times in words, which the driver's sheet and the dashboard share. */

import { type Calendar, DAY, toWallClock, writeClock } from "../../../problem/clock.js";

/** The clock on the wall, counted from the midnight before a route's start. */
export class RouteClock {
  readonly midnight: number;

  constructor(
    startTime: number,
    private readonly calendar: Pick<Calendar, "changes"> | undefined,
  ) {
    this.midnight = DAY * Math.floor(toWallClock(startTime, calendar) / DAY);
  }

  /** To the minute. The text is such as "08:30", or "01:15 +1" on the next day, where `later` is " +1". */
  read(time: number): { text: string; later: string; secondsOfDay: number } {
    const seconds = 60 * Math.round((toWallClock(time, this.calendar) - this.midnight) / 60);
    const days = Math.floor(seconds / DAY);
    const later = days === 0 ? "" : ` ${days > 0 ? "+" : ""}${days}`;
    const secondsOfDay = seconds - days * DAY;
    return { text: writeClock(secondsOfDay).slice(0, -3) + later, later, secondsOfDay };
  }
}

export function writeSpan(seconds: number, writeHours: (hours: number) => string = String): string {
  const minutes = Math.round(seconds / 60);
  if (minutes === 0 && seconds > 0) return `${Math.ceil(seconds)} s`;
  return minutes < 60 ? `${minutes} min` : `${writeHours(Math.floor(minutes / 60))} h ${minutes % 60} min`;
}

/** Empty for a window with neither end. */
export function writeEnds(from: string | undefined, to: string | undefined): string {
  return from && to ? `${from}–${to}` : from ? `from ${from}` : to ? `by ${to}` : "";
}
