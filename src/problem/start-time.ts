/**
 * Chooses when to leave. As the start moves later, the day shortens for as long as there is waiting to use up, and grows
 * only by jumps, when a window or a break is missed. So the best start is one from which the vehicle, never waiting, meets
 * the edge of some window or break exactly. Those starts are searched by branch and bound.
 */
import { type Drive, overdue } from "./breaks.js";
import type { Day } from "./day.js";
import { compareWithRounding } from "./ranking.js";
import { windowsOf } from "./timing.js";

/** What matters of a schedule here. Neither figure falls when the start moves later. */
export interface Outcome {
  readonly startTime: number;
  readonly finishTime: number;
  readonly lateness: number;
}

export interface Choice<Schedule extends Outcome> {
  readonly drive: Drive;
  readonly day: Day;
  readonly earliest: number;
  /** The objective is the finish time, which then comes before the duration. */
  readonly finishesFirst: boolean;
  scheduleFrom(startTime: number): Schedule;
}

/** The schedule that is least late, then best by the objective, then shortest, then earliest. */
export function bestSchedule<Schedule extends Outcome>(choice: Choice<Schedule>): Schedule {
  const { drive, day, finishesFirst, scheduleFrom } = choice;
  const keyOf = ({ lateness, finishTime, startTime }: Outcome, duration = finishTime - startTime) => [
    lateness + overdue(finishTime, day.latestFinishTime) + overdue(duration, day.maxDuration),
    finishesFirst ? finishTime : 0,
    duration,
    startTime,
  ];
  const isBelow = (one: number[], other: number[]) =>
    (one.map((value, at) => compareWithRounding(value, other[at]!)).find(Boolean) ?? 0) < 0;
  const starts = criticalStarts(choice);
  const work = drive.order.reduce(
    (sum, stop, place) => sum + drive.legs[place]! + drive.timing.services[stop]!,
    drive.legs.at(-1)!,
  );
  let best = scheduleFrom(starts[0]!);

  /** Looks among the starts after `first`, whose schedule is `from`, up to `last`. */
  const search = (first: number, from: Schedule, last: number) => {
    const rest = day.breaks.reduce(
      (sum, { latest, duration }) => sum + (overdue(from.finishTime, latest) > 0 ? duration : 0),
      0,
    );
    const leastDuration = Math.max(from.finishTime - starts[last]!, work + (from.lateness === 0 ? rest : 0));
    if (first === last || !isBelow(keyOf(from, leastDuration), keyOf(best))) return;
    const middle = Math.ceil((first + last) / 2);
    const schedule = scheduleFrom(starts[middle]!);
    if (isBelow(keyOf(schedule), keyOf(best))) best = schedule;
    search(first, from, middle - 1);
    search(middle, schedule, last);
  };
  search(0, best, starts.length - 1);
  return best;
}

/** Sorted, from the earliest start that is allowed to the latest. */
function criticalStarts({ drive: { order, legs, timing, breaks }, day, earliest }: Choice<Outcome>): number[] {
  const starts = new Set([earliest, day.latestStartTime]);
  const rests = [0];
  for (const { duration } of breaks) rests.push(rests.at(-1)! + duration);
  const meet = (edges: readonly number[], elapsed: number) => {
    for (const edge of edges) for (const rest of rests) starts.add(edge - elapsed - rest);
  };
  const breakEdges = breaks.flatMap((one) => [one.earliest, one.latest]);
  let elapsed = 0;
  for (let place = 0; place <= order.length; place++) {
    const stop = order[place % order.length]!;
    meet(breakEdges, elapsed);
    elapsed += legs[place]!;
    meet([...breakEdges, ...windowsOf(timing.windows, stop).flat()], elapsed);
    if (place < order.length) elapsed += timing.services[stop]!;
  }
  meet([day.latestFinishTime], elapsed);
  return [...starts]
    .filter((start) => start >= earliest && start <= day.latestStartTime)
    .sort((one, other) => one - other);
}
