import { withGrace } from "../../../problem/timing.js";
import { type Site, siteKey, type Task, type VroomBreak, type VroomDay } from "../../read/vroom/day.js";

/** Times are sums of decimals, which may be off by this much. */
export const ROUNDING = 1e-6;

const isBy = (time: number, limit: number) => time <= withGrace(limit) + ROUNDING;

/** The way to a task, or to the end. */
export interface Leg {
  readonly seconds: number;
  readonly metres: number;
  readonly breaks: readonly VroomBreak[];
  readonly to: Task | "end";
}

export interface TimedStep {
  readonly what: Task | VroomBreak | "start" | "end";
  readonly arrival: number;
  /** Of the set-up, or of the break. */
  readonly start: number;
  readonly setup: number;
  /** Driven so far. */
  readonly seconds: number;
  readonly metres: number;
}

/**
 * Times a route as VROOM does: for the earliest finish, from the latest start that keeps it. Undefined if it breaks a
 * window that way.
 */
export function timetableOf(day: VroomDay, legs: readonly Leg[]): TimedStep[] | undefined {
  const finishFrom = (start: number) => drive(day, legs, start)?.at(-1)?.arrival ?? Infinity;
  const finish = finishFrom(day.shift[0]);
  if (finish === Infinity || !isBy(finish, day.vehicle.time_window?.[1] ?? Infinity)) return undefined;
  let [keeps, loses] = [day.shift[0], Math.min(Math.floor(finish), day.shift[1]) + 1];
  while (loses - keeps > 1) {
    const start = Math.floor((keeps + loses) / 2);
    if (isBy(finishFrom(start), finish)) keeps = start;
    else loses = start;
  }
  return drive(day, legs, keeps);
}

function drive(day: VroomDay, legs: readonly Leg[], startTime: number): TimedStep[] | undefined {
  const steps: TimedStep[] = [{ what: "start", arrival: startTime, start: startTime, setup: 0, seconds: 0, metres: 0 }];
  let [clock, seconds, metres] = [startTime, 0, 0];
  let site: Site | undefined = day.start;
  for (const leg of legs) {
    let driven = 0;
    for (const rest of leg.breaks) {
      const stretch = Math.min(leg.seconds - driven, Math.max(0, rest.earliest - clock));
      driven += stretch;
      const arrival = clock + stretch;
      const start = Math.max(arrival, rest.earliest);
      if (!isBy(start, rest.latest)) return undefined;
      const share = driven / leg.seconds || 0;
      steps.push({
        what: rest,
        arrival,
        start,
        setup: 0,
        seconds: seconds + driven,
        metres: metres + share * leg.metres,
      });
      clock = start + rest.duration;
    }
    const arrival = clock + leg.seconds - driven;
    seconds += leg.seconds;
    metres += leg.metres;
    const { to } = leg;
    if (to === "end") return [...steps, { what: to, arrival, start: arrival, setup: 0, seconds, metres }];
    const window = (to.time_windows ?? [[0, Infinity]]).find(([, closes]) => isBy(arrival, closes!));
    if (window === undefined) return undefined;
    const start = Math.max(arrival, window[0]!);
    const setup = site !== undefined && siteKey(site) === siteKey(to) ? 0 : to.setup;
    steps.push({ what: to, arrival, start, setup, seconds, metres });
    clock = start + setup + to.service;
    site = to;
  }
  return steps;
}
