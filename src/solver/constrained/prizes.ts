import { NONE } from "../../problem/chains.js";
import { omissibleStops } from "../../problem/omissible.js";
import type { Network } from "./network.js";

/** A stop that is left out only if need be is worth this many of the longest legs. */
const NEEDED_IN_LEGS = 4;

/** Which stops may be left out, what serving each is worth in weight, and which are inserted as pairs. */
export class Prizes {
  readonly omissible: boolean[];
  omissibleStops: Int32Array;
  /** By node; 0 for one that must be served. */
  readonly worth: Float64Array;
  /** The other stop of a shipment, or of a precedence that is the only one of both its stops. Else NONE. */
  readonly partners: Int32Array;
  /** Set for the first stop of such a pair. */
  readonly leads: Uint8Array;
  /** The share of their worth that the search counts for stops left out. */
  discount = 1;

  constructor({ problem, size, head, tail, timePrice, longestLeg, services }: Network) {
    const { day, precedences, timing } = problem;
    this.omissible = omissibleStops(problem);
    this.omissibleStops = Int32Array.from(this.omissible.keys()).filter((stop) => this.omissible[stop]);
    this.worth = new Float64Array(size);
    const weightPerObjective = timePrice > 0 ? timePrice + timing!.speed : 1;
    const skipWeightOf = (stop: number) => weightPerObjective * (day!.stops[stop]!.skipCost ?? 0);
    const most = (measure: (stop: number) => number) =>
      this.omissibleStops.reduce((largest, stop) => Math.max(largest, measure(stop)), 0);
    const needed =
      NEEDED_IN_LEGS *
      (longestLeg * (1 + timePrice / (timing?.speed ?? 1)) +
        most((stop) => timePrice * services[stop]! + skipWeightOf(stop)));
    for (const stop of this.omissibleStops) {
      const { skipCost, priority } = day!.stops[stop]!;
      this.worth[stop] = skipCost === undefined ? needed * (1 + priority * size) : skipWeightOf(stop);
    }

    this.partners = new Int32Array(size).fill(NONE);
    this.leads = new Uint8Array(size);
    const isFixed = new Set([...head, ...tail]);
    const pair = (first: number, second: number) => {
      if (isFixed.has(first) || isFixed.has(second)) return;
      [this.partners[first], this.partners[second], this.leads[first]] = [second, first, 1];
    };
    const links = new Int32Array(size);
    for (const stop of precedences) links[stop]!++;
    const isLone = (stop: number) => links[stop] === 1 && !this.omissible[stop];
    for (let at = 0; at < precedences.length; at += 2) {
      if (isLone(precedences[at]!) && isLone(precedences[at + 1]!)) pair(precedences[at]!, precedences[at + 1]!);
    }
    for (const { pickup, dropoff } of day?.shipments ?? []) pair(pickup, dropoff);
  }

  /** From now on these stops must be served, and their partners too. */
  require(stops: Iterable<number>): void {
    for (const stop of [...stops].flatMap((one) => (this.partners[one] === NONE ? one : [one, this.partners[one]!]))) {
      this.omissible[stop] = false;
      this.worth[stop] = 0;
    }
    this.omissibleStops = this.omissibleStops.filter((stop) => this.omissible[stop]);
  }

  lacksNoRequiredStop(order: Int32Array): boolean {
    const required = this.omissible.length - this.omissibleStops.length;
    return order.reduce((count, stop) => (this.omissible[stop] ? count : count + 1), 0) === required;
  }
}
