import type { Break } from "./day.js";
import { crossLeg } from "./legs.js";
import { lastClosing, serviceStart, type Timing, withGrace } from "./timing.js";

/** A route that is on time has one label for each count of breaks. Late ones may have many, of which these are kept. */
const MOST_LABELS = 8;

/** A way to get up to some place of the order. */
interface Label {
  readonly clock: number;
  readonly lateness: number;
  readonly breaksTaken: number;
  readonly previous: Label | undefined;
}

export interface Drive {
  readonly order: Int32Array;
  /** From `legTimesOf`. */
  readonly legs: Float64Array;
  readonly timing: Timing;
  readonly breaks: readonly Break[];
  readonly open: boolean;
}

export const overdue = (time: number, latest: number) => (time > withGrace(latest) ? time - latest : 0);

/**
 * Chooses the leg for each break, by dynamic programming: least late, then soonest finished, then with fewest breaks.
 * Returns, for each leg, how many breaks have been taken by its end.
 */
export function placeBreaks(drive: Drive, startTime: number): number[] {
  const { order, breaks, open } = drive;
  let labels: Label[] = [{ clock: startTime, lateness: 0, breaksTaken: 0, previous: undefined }];
  for (let place = 0; place < order.length + (open ? 0 : 1); place++) {
    const earlier = labels;
    labels = [];
    for (let taken = 0; taken <= breaks.length; taken++) {
      const extended = earlier.flatMap((label) =>
        label.breaksTaken <= taken ? extend(drive, label, place, taken) : [],
      );
      labels.push(...unbeaten(extended));
    }
  }
  const missed = ({ breaksTaken, clock }: Label) =>
    breaks.slice(breaksTaken).reduce((sum, { latest }) => sum + overdue(clock, latest), 0);
  const [best] = labels
    .map((label) => ({ ...label, lateness: label.lateness + missed(label) }))
    .sort(byLatenessThenClock);
  const counts: number[] = [];
  for (let label = best!; label.previous !== undefined; label = label.previous) counts.push(label.breaksTaken);
  return counts.reverse();
}

function extend({ order, legs, timing, breaks }: Drive, previous: Label, place: number, breaksTaken: number): Label {
  const own = breaks.slice(previous.breaksTaken, breaksTaken);
  const { ready, breakStarts } = crossLeg(previous.clock, legs[place]!, own);
  const stop = order[place % order.length]!;
  const lateBreaks = own.reduce((sum, { latest }, index) => sum + overdue(breakStarts[index]!, latest), 0);
  const lateness = previous.lateness + lateBreaks + Math.max(0, ready - lastClosing(timing.windows, stop));
  const clock = place === order.length ? ready : serviceStart(timing.windows, stop, ready) + timing.services[stop]!;
  return { clock, lateness, breaksTaken, previous };
}

const byLatenessThenClock = (one: Label, other: Label) => one.lateness - other.lateness || one.clock - other.clock;

function unbeaten(labels: Label[]): Label[] {
  const kept: Label[] = [];
  for (const label of labels.sort(byLatenessThenClock))
    if (label.clock < (kept.at(-1)?.clock ?? Infinity)) kept.push(label);
  return kept.slice(0, MOST_LABELS);
}
