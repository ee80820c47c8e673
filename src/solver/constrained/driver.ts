import type { Break } from "../../problem/day.js";
import { withGrace } from "../../problem/timing.js";
import type { Network } from "./network.js";

/**
 * Drives a path node by node, for what no segment sums up: breaks, and the gaps between windows. For each number of
 * breaks taken so far, it keeps the least late way, and of those the soonest.
 */
export class Driver {
  finishTime = 0;
  lateness = 0;
  private readonly breaks: readonly Break[];
  /** A clock and a lateness for each number of breaks. */
  private labels: Float64Array;
  private nextLabels: Float64Array;

  constructor(private readonly network: Network) {
    this.breaks = (network.problem.day?.breaks ?? []).map((one) => ({ ...one, latest: withGrace(one.latest) }));
    this.labels = new Float64Array(2 * (this.breaks.length + 1));
    this.nextLabels = this.labels.slice();
  }

  /** With `warps`, a late vehicle is put back in time, as in a segment. */
  drive(path: Int32Array, end: number, startTime: number, warps: boolean): void {
    const { breaks, network } = this;
    this.labels.fill(Infinity);
    this.labels[0] = startTime;
    this.labels[1] = 0;
    for (let place = 1; place <= end; place++)
      this.cross(network.time(path[place - 1]!, path[place]!), path[place]!, warps);
    this.lateness = Infinity;
    for (let taken = 0; taken <= breaks.length; taken++) {
      const clock = this.labels[2 * taken]!;
      let lateness = this.labels[2 * taken + 1]!;
      for (let missed = taken; missed < breaks.length; missed++)
        lateness += Math.max(0, clock - breaks[missed]!.latest);
      if (lateness > this.lateness || (lateness === this.lateness && clock >= this.finishTime)) continue;
      this.lateness = lateness;
      this.finishTime = clock;
    }
  }

  private cross(leg: number, node: number, warps: boolean): void {
    const { breaks, labels, nextLabels, network } = this;
    const closing = network.closes[node]!;
    for (let at = 0; at < nextLabels.length; at++) nextLabels[at] = Infinity;
    for (let before = 0; before <= breaks.length; before++) {
      let clock = labels[2 * before]!;
      let lateness = labels[2 * before + 1]!;
      let left = leg;
      for (let taken = before; lateness < Infinity; taken++) {
        const ready = clock + left;
        const late = ready > closing ? lateness + (ready - closing) : lateness;
        const departure =
          (warps && ready > closing ? closing : network.serviceStart(node, ready)) + network.services[node]!;
        const least = nextLabels[2 * taken + 1]!;
        if (late < least || (late === least && departure < nextLabels[2 * taken]!)) {
          nextLabels[2 * taken] = departure;
          nextLabels[2 * taken + 1] = late;
        }
        // A break that cannot begin until the stop has been served is taken on a later leg.
        if (taken === breaks.length || breaks[taken]!.earliest > departure) break;
        const { earliest, latest, duration } = breaks[taken]!;
        const start = Math.max(clock, earliest);
        lateness += Math.max(0, start - latest);
        left = Math.max(0, left - (start - clock));
        clock = start + duration;
      }
    }
    this.labels = nextLabels;
    this.nextLabels = labels;
  }
}
