import { RouteClock, writeEnds, writeSpan } from "../../formats/write/sheet/time-words.js";
import type { JobStops, TimeWindow, Tour, Units } from "../../gen/types/roundsman/v1/solver.js";
import { number } from "../words.js";

const KILOMETRES = new Intl.NumberFormat("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 });

/** A job's numbers with their units, where those are known. */
export class Figures {
  readonly units: Units;
  /** Times are shown by the clock. */
  readonly hasClock: boolean;
  private readonly clock: RouteClock;

  constructor({ units }: JobStops, startTime = 0) {
    this.units = units!;
    this.hasClock = this.units.timesAreSeconds;
    this.clock = new RouteClock(startTime, { changes: this.units.clockChanges });
  }

  /** Such as 08:30, and 01:15 +1 on the next day. */
  time(time: number): string {
    return this.hasClock ? this.clock.read(time).text : number(time);
  }

  window({ earliest, latest }: TimeWindow): string {
    const [from, to] = [earliest, latest].map((end) => (end === undefined ? undefined : this.time(end)));
    return writeEnds(from, to) || "any time";
  }

  span(span: number): string {
    return this.hasClock ? writeSpan(span, number) : number(span);
  }

  length(length: number): string {
    const { metresPerLength } = this.units;
    return metresPerLength === undefined
      ? number(length)
      : `${KILOMETRES.format((length * metresPerLength) / 1000)} km`;
  }

  cost(cost: number): string {
    if (this.units.cost === "") return number(cost);
    return this.units.cost === "s" ? writeSpan(cost, number) : this.length(cost);
  }

  lengthOf({ distance, cost }: Tour): number | undefined {
    return distance ?? (this.units.cost.endsWith("m") ? cost : undefined);
  }

  load(amounts: readonly number[]): string {
    return amounts.map(number).join(" / ");
  }
}
