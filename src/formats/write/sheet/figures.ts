/** Times and lengths as a driver reads them, where their units are known, and else as plain numbers. */

import { DAY, toWallClock, writeClock } from "../../../problem/clock.js";
import type { Problem } from "../../../problem/problem.js";

export interface Cell {
  readonly text: string;
  /** For a spreadsheet: the number behind the text, and its format. */
  readonly value?: number;
  readonly format?: string;
  readonly link?: string;
}

export const EMPTY: Cell = { text: "" };

/** A start from here on is in seconds since 1970. */
const LEAST_EPOCH = 1e9;

export function plainNumber(value: number): Cell {
  const rounded = Number(value.toFixed(Math.abs(value) < 100 ? 3 : 1));
  return { text: String(rounded), value: rounded };
}

export class Figures {
  readonly hasSeconds: boolean;
  readonly hasKilometres: boolean;
  /** The midnight before the start, on the wall clock. */
  private readonly midnight: number;

  constructor(private readonly problem: Problem) {
    this.hasSeconds = problem.units.hasSeconds;
    this.hasKilometres = problem.units.metresPerLength !== undefined;
    this.midnight = DAY * Math.floor(this.onWall(problem.startTime) / DAY);
  }

  /** The day of the start, and the zone of the clock, as far as they are known. */
  get day(): string | undefined {
    const { timing, startTime } = this.problem;
    const dateAt = (seconds: number) => new Date(1000 * seconds).toJSON()?.slice(0, 10);
    const { date, zone } = timing?.calendar ?? {};
    if (timing?.calendar === undefined)
      return this.hasSeconds && startTime >= LEAST_EPOCH ? `${dateAt(startTime)}, UTC` : undefined;
    const start = date && dateAt(Date.parse(date) / 1000 + this.midnight);
    return [start, zone].filter(Boolean).join(", ") || undefined;
  }

  /** Such as 08:30, and 01:15 +1 on the next day. */
  moment(time: number): Cell {
    if (!this.hasSeconds) return plainNumber(time);
    const seconds = 60 * Math.round((this.onWall(time) - this.midnight) / 60);
    const days = Math.floor(seconds / DAY);
    const later = days === 0 ? "" : ` ${days > 0 ? "+" : ""}${days}`;
    const ofDay = seconds - days * DAY;
    return {
      text: writeClock(ofDay).slice(0, -3) + later,
      value: ofDay / DAY,
      format: later ? `hh:mm"${later}"` : "hh:mm",
    };
  }

  /** Minutes as a bare number, for a column whose heading names the unit. */
  minutes(span: number): Cell {
    const cell = plainNumber(this.hasSeconds ? Math.round(span / 60) : span);
    return cell.value === 0 ? EMPTY : cell;
  }

  span(span: number): string {
    if (!this.hasSeconds) return plainNumber(span).text;
    const minutes = Math.round(span / 60);
    if (minutes === 0 && span > 0) return `${Math.ceil(span)} s`;
    return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  }

  length(length: number): Cell {
    if (!this.hasKilometres) return plainNumber(length);
    const text = ((length * this.problem.units.metresPerLength!) / 1000).toFixed(1);
    return { text, value: Number(text), format: "0.0" };
  }

  private onWall(time: number): number {
    return toWallClock(time, this.problem.timing?.calendar);
  }
}
