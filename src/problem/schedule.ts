import { type Drive, overdue, placeBreaks } from "./breaks.js";
import { crossLeg, legTimesOf } from "./legs.js";
import type { Problem } from "./problem.js";
import { bestSchedule } from "./start-time.js";
import { lastClosing, serviceStart, type Timing } from "./timing.js";

export interface LateArrival {
  readonly stop: number;
  readonly arrival: number;
  readonly closing: number;
  /** It is a round trip's return to its start. */
  readonly isReturn: boolean;
}

export interface TakenBreak {
  readonly afterVisits: number;
  readonly start: number;
  readonly end: number;
}

export interface Schedule {
  readonly startTime: number;
  /** Three for each stop of the order: arrival, start of service, departure. */
  readonly times: Float64Array;
  readonly finishTime: number;
  readonly lateArrivals: readonly LateArrival[];
  /** The first so many of the day's breaks. */
  readonly breaks: readonly TakenBreak[];
  /** Summed over the stops and the breaks. */
  readonly lateness: number;
}

/** Drives the order from the best start that the problem allows, and serves each stop as early as it can. */
export function scheduleOf(problem: Problem, timing: Timing, order: Int32Array): Schedule {
  const { day, open, startTime, objective } = problem;
  const drive = { order, timing, open, legs: legTimesOf(problem, timing, order), breaks: day?.breaks ?? [] };
  if (day === undefined || day.latestStartTime === startTime) return driveFrom(drive, startTime);
  const scheduleFrom = (start: number) => driveFrom(drive, start);
  return bestSchedule({ drive, day, earliest: startTime, finishesFirst: objective === "FINISH_TIME", scheduleFrom });
}

function driveFrom(drive: Drive, startTime: number): Schedule {
  const { order, legs, open } = drive;
  const { windows, services } = drive.timing;
  const takenBy = drive.breaks.length > 0 ? placeBreaks(drive, startTime) : undefined;
  const times = new Float64Array(3 * order.length);
  const lateArrivals: LateArrival[] = [];
  const breaks: TakenBreak[] = [];
  let clock = startTime;
  for (let place = 0; place < order.length + (open ? 0 : 1); place++) {
    const stop = order[place % order.length]!;
    const isReturn = place === order.length;
    const own = takenBy && drive.breaks.slice(breaks.length, takenBy[place]);
    const crossing = own && crossLeg(clock, legs[place]!, own);
    crossing?.breakStarts.forEach((start, index) => {
      breaks.push({ afterVisits: place, start, end: start + own![index]!.duration });
    });
    clock = crossing?.ready ?? clock + legs[place]!;
    const closing = lastClosing(windows, stop);
    if (clock > closing) lateArrivals.push({ stop, arrival: clock, closing, isReturn });
    if (isReturn) break;
    times[3 * place] = crossing?.arrival ?? clock;
    times[3 * place + 1] = serviceStart(windows, stop, clock);
    clock = times[3 * place + 1]! + services[stop]!;
    times[3 * place + 2] = clock;
  }
  const lateStops = lateArrivals.reduce((sum, { arrival, closing }) => sum + (arrival - closing), 0);
  const lateBreaks = drive.breaks.reduce(
    (sum, { latest }, index) => sum + overdue(breaks[index]?.start ?? clock, latest),
    0,
  );
  return { startTime, times, finishTime: clock, lateArrivals, breaks, lateness: lateStops + lateBreaks };
}
