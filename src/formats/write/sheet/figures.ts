/** Times and lengths as a driver reads them, where their units are known, and else as plain numbers. */

import { DAY } from "../../../problem/clock.js";
import type { Problem } from "../../../problem/problem.js";
import { RouteClock, writeSpan } from "./time-words.js";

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
  private readonly clock: RouteClock;

  constructor(private readonly problem: Problem) {
    this.hasSeconds = problem.units.hasSeconds;
    this.hasKilometres = problem.units.metresPerLength !== undefined;
    this.clock = new RouteClock(problem.startTime, problem.timing?.calendar);
  }

  /** The day of the start, and the zone of the clock, as far as they are known. */
  get day(): string | undefined {
    const { timing, startTime } = this.problem;
    const dateAt = (seconds: number) => new Date(1000 * seconds).toJSON()?.slice(0, 10);
    const { date, zone } = timing?.calendar ?? {};
    if (timing?.calendar === undefined)
      return this.hasSeconds && startTime >= LEAST_EPOCH ? `${dateAt(startTime)}, UTC` : undefined;
    const start = date && dateAt(Date.parse(date) / 1000 + this.clock.midnight);
    return [start, zone].filter(Boolean).join(", ") || undefined;
  }

  /** Such as 08:30, and 01:15 +1 on the next day. */
  moment(time: number): Cell {
    if (!this.hasSeconds) return plainNumber(time);
    const { text, later, secondsOfDay } = this.clock.read(time);
    return { text, value: secondsOfDay / DAY, format: later ? `hh:mm"${later}"` : "hh:mm" };
  }

  /** Minutes as a bare number, for a column whose heading names the unit. */
  minutes(span: number): Cell {
    const cell = plainNumber(this.hasSeconds ? Math.round(span / 60) : span);
    return cell.value === 0 ? EMPTY : cell;
  }

  span(span: number): string {
    return this.hasSeconds ? writeSpan(span) : plainNumber(span).text;
  }

  length(length: number): Cell {
    if (!this.hasKilometres) return plainNumber(length);
    const text = ((length * this.problem.units.metresPerLength!) / 1000).toFixed(1);
    return { text, value: Number(text), format: "0.0" };
  }
}
