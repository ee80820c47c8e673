import { overdue } from "./breaks.js";
import { toWallClock, writeClock } from "./clock.js";
import type { Day } from "./day.js";
import { nameStop, type Problem } from "./problem.js";
import type { Schedule } from "./schedule.js";
import { withoutGrace } from "./timing.js";
import type { Violation } from "./violation.js";

/** Rounded up, so that a time or a sum that is over its limit never reads as within it. */
const roundedUp = (value: number) => Math.ceil(1000 * value) / 1000;
const actual = ({ timing }: Problem, time: number) =>
  timing?.isClock ? writeClock(toWallClock(Math.ceil(time), timing.calendar)) : roundedUp(time);
const allowed = ({ timing }: Problem, time: number) =>
  timing?.isClock ? writeClock(toWallClock(time, timing.calendar)) : withoutGrace(time);

export function lateStops(problem: Problem, { lateArrivals }: Schedule): Violation[] {
  return lateArrivals.map(({ stop, arrival, closing, isReturn }) => {
    const reached = `${isReturn ? "is back at" : "reaches"} ${nameStop(problem, stop)} at ${actual(problem, arrival)}`;
    return {
      kind: "LATE",
      stop,
      message: `the route ${reached}, but its last window closes at ${allowed(problem, closing)}`,
    };
  });
}

export function missedBreaks(problem: Problem, day: Day, order: Int32Array, schedule: Schedule): Violation[] {
  return day.breaks.flatMap(({ latest }, index): Violation | [] => {
    const taken = schedule.breaks[index];
    const time = taken?.start ?? schedule.finishTime;
    if (overdue(time, latest) === 0) return [];
    const stop = order[Math.max(0, Math.min(taken?.afterVisits ?? Infinity, order.length) - 1)]!;
    const fact = taken ? "it cannot begin before" : "the route goes on without it until";
    return {
      kind: "MISSED_BREAK",
      stop,
      message: `breaks[${index}] must begin by ${allowed(problem, latest)}, but ${fact} ${actual(problem, time)}`,
    };
  });
}

export interface Totals {
  readonly schedule: Schedule | undefined;
  readonly drivingTime: number | undefined;
  readonly distance: number;
}

/** The limits on the whole route. They are laid at its last stop. */
export function passedLimits(
  problem: Problem,
  day: Day,
  stop: number,
  { schedule, drivingTime = 0, distance }: Totals,
): Violation[] {
  const { startTime = 0, finishTime = 0 } = schedule ?? {};
  const limits = [
    [
      "latestFinishTime",
      finishTime,
      `finishes at ${actual(problem, finishTime)}`,
      allowed(problem, day.latestFinishTime),
    ],
    ["maxDuration", finishTime - startTime, `takes ${roundedUp(finishTime - startTime)}`, day.maxDuration],
    ["maxDrivingTime", drivingTime, `drives for ${roundedUp(drivingTime)}`, day.maxDrivingTime],
    ["maxDistance", distance, `is ${roundedUp(distance)} long`, day.maxDistance],
  ] as const;
  return limits.flatMap(([name, total, fact, limit]): Violation | [] => {
    const excess = overdue(total, day[name]);
    return excess === 0
      ? []
      : { kind: "TOO_LONG", stop, excess, message: `the route ${fact}, but its ${name} is ${limit}` };
  });
}
