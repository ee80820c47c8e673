import type { JobStops, TimeWindow, Tour, Units } from "../../gen/types/roundsman/v1/solver.js";
import { DAY, toWallClock, writeClock } from "../../problem/clock.js";
import { number } from "../words.js";

const KILOMETRES = new Intl.NumberFormat("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 });

/** A job's numbers with their units, where those are known. */
export class Figures {
  readonly units: Units;
  /** Times are shown by the clock. */
  readonly hasClock: boolean;
  private readonly midnight: number;

  constructor({ units }: JobStops, startTime = 0) {
    this.units = units!;
    this.hasClock = this.units.timesAreSeconds;
    this.midnight = DAY * Math.floor(this.onWall(startTime) / DAY);
  }

  /** Such as 08:30, and 01:15 +1 on the next day. */
  time(time: number): string {
    if (!this.hasClock) return number(time);
    const seconds = 60 * Math.round((this.onWall(time) - this.midnight) / 60);
    const days = Math.floor(seconds / DAY);
    return writeClock(seconds - days * DAY).slice(0, -3) + (days === 0 ? "" : ` ${days > 0 ? "+" : ""}${days}`);
  }

  window({ earliest, latest }: TimeWindow): string {
    if (earliest === undefined) return latest === undefined ? "any time" : `by ${this.time(latest)}`;
    return latest === undefined ? `from ${this.time(earliest)}` : `${this.time(earliest)}–${this.time(latest)}`;
  }

  span(span: number): string {
    return this.hasClock ? spanOfSeconds(span) : number(span);
  }

  length(length: number): string {
    const { metresPerLength } = this.units;
    return metresPerLength === undefined
      ? number(length)
      : `${KILOMETRES.format((length * metresPerLength) / 1000)} km`;
  }

  cost(cost: number): string {
    if (this.units.cost === "") return number(cost);
    return this.units.cost === "s" ? spanOfSeconds(cost) : this.length(cost);
  }

  lengthOf({ distance, cost }: Tour): number | undefined {
    return distance ?? (this.units.cost.endsWith("m") ? cost : undefined);
  }

  load(amounts: readonly number[]): string {
    return amounts.map(number).join(" / ");
  }

  private onWall(time: number): number {
    return toWallClock(time, { date: undefined, zone: undefined, changes: this.units.clockChanges });
  }
}

function spanOfSeconds(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (minutes === 0 && seconds > 0) return `${Math.ceil(seconds)} s`;
  return minutes < 60 ? `${minutes} min` : `${number(Math.floor(minutes / 60))} h ${minutes % 60} min`;
}
