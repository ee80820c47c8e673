import type { Problem } from "./problem.js";
import { lastClosing, legTimeOf, serviceStart, type Timing } from "./timing.js";

export interface LateArrival {
  readonly stop: number;
  readonly arrival: number;
  readonly closing: number;
  /** It is a round trip's return to its start. */
  readonly isReturn: boolean;
}

export interface Schedule {
  /** Three for each stop of the order: arrival, start of service, departure. */
  readonly times: Float64Array;
  readonly finishTime: number;
  readonly lateArrivals: readonly LateArrival[];
}

/** Drives the order from the problem's start time, and serves each stop as early as it can. */
export function scheduleOf({ open, startTime }: Problem, timing: Timing, order: Int32Array): Schedule {
  const { windows, services } = timing;
  const legTime = legTimeOf(timing);
  const times = new Float64Array(3 * order.length);
  const lateArrivals: LateArrival[] = [];
  const arrive = (stop: number, arrival: number, isReturn: boolean) => {
    const closing = lastClosing(windows, stop);
    if (arrival > closing) lateArrivals.push({ stop, arrival, closing, isReturn });
    return arrival;
  };
  let clock = startTime;
  order.forEach((stop, i) => {
    times[3 * i] = arrive(stop, i === 0 ? clock : clock + legTime(order[i - 1]!, stop), false);
    times[3 * i + 1] = serviceStart(windows, stop, times[3 * i]!);
    clock = times[3 * i + 1]! + services[stop]!;
    times[3 * i + 2] = clock;
  });
  const finishTime = open ? clock : arrive(order[0]!, clock + legTime(order.at(-1)!, order[0]!), true);
  return { times, finishTime, lateArrivals };
}
