import { legCostOf } from "./costs.js";
import { loadingOf } from "./loads.js";
import { omissibleStops } from "./omissible.js";
import { nameStop, type Problem } from "./problem.js";
import { compareRanks, type Rank } from "./ranking.js";
import { scheduleOf, type TakenBreak } from "./schedule.js";
import { lateStops, missedBreaks, passedLimits } from "./time-violations.js";
import { type Travel, travelOf } from "./travel.js";
import type { Violation } from "./violation.js";

export interface PricedTour {
  readonly order: Int32Array;
  /** Forbidden legs are left out. */
  readonly cost: number;
  /** The cost, finish time or duration, plus the skip costs of the stops left out. */
  readonly objective: number;
  /** Three for each stop of the order: arrival, start of service, departure. Empty without a schedule. */
  readonly times: Float64Array;
  readonly startTime: number | undefined;
  readonly finishTime: number | undefined;
  readonly breaks: readonly TakenBreak[];
  /** The load on leaving each stop of the order, if there are loads. */
  readonly aboard: readonly (readonly number[])[] | undefined;
  readonly skipped: readonly number[];
  /** As in `Rank`. */
  readonly lostPriority: number;
  readonly lostStops: number;
  readonly lateness: number;
  readonly violations: readonly Violation[];
  readonly travel: Travel;
}

/** The one place where a tour gets its cost and its verdict. Throws if `order` repeats a stop, or lacks one that it must have. */
export function priceTour(problem: Problem, order: Int32Array): PricedTour {
  const positions = positionsOf(problem, order);
  const legCost = legCostOf(problem.costs);
  const forbidden: Violation[] = [];
  const legCount = problem.open || order.length === 1 ? order.length - 1 : order.length;
  let cost = 0;
  for (let i = 0; i < legCount; i++) {
    const from = order[i]!;
    const to = order[i + 1 === order.length ? 0 : i + 1]!;
    const leg = legCost(from, to);
    if (leg === Infinity) {
      const message = `the leg from ${nameStop(problem, from)} to ${nameStop(problem, to)} is forbidden`;
      forbidden.push({ kind: "FORBIDDEN_LEG", stop: from, otherStop: to, message });
    } else {
      cost += leg;
    }
  }
  const { day, timing } = problem;
  const schedule = timing && scheduleOf(problem, timing, order);
  const travel = travelOf(problem, order);
  const loading =
    day && day.measures > 0 && (schedule || day.capacity.length > 0) ? loadingOf(problem, day, order) : undefined;
  const totals = { schedule, drivingTime: travel.drivingTime, distance: travel.distance ?? cost };
  const overLimits = day ? [...(loading?.overloads ?? []), ...passedLimits(problem, day, order.at(-1)!, totals)] : [];
  const skipped = order.length === problem.size ? [] : [...positions.keys()].filter((stop) => positions[stop] === -1);
  const skippedRules = skipped.map((stop) => day!.stops[stop]!);
  const lost = skippedRules.filter(({ skipCost }) => skipCost === undefined);
  const { startTime, finishTime } = schedule ?? {};
  const value = problem.objective === "COST" ? cost : finishTime! - (problem.objective === "DURATION" ? startTime! : 0);
  return {
    order,
    cost,
    objective: skippedRules.reduce((sum, { skipCost = 0 }) => sum + skipCost, value),
    times: schedule?.times ?? new Float64Array(0),
    startTime,
    finishTime,
    breaks: schedule?.breaks ?? [],
    aboard: loading?.aboard,
    skipped,
    lostPriority: lost.reduce((sum, { priority }) => sum + priority, 0),
    lostStops: lost.length,
    lateness: overLimits.reduce((sum, { excess }) => sum + excess!, schedule?.lateness ?? 0),
    travel,
    violations: [
      ...forbidden,
      ...misplacements(problem, positions, order.length),
      ...brokenPrecedences(problem, positions),
      ...(schedule ? lateStops(problem, schedule) : []),
      ...(day && schedule ? missedBreaks(problem, day, order, schedule) : []),
      ...overLimits,
    ],
  };
}

export function isBetter(tour: PricedTour, than: PricedTour): boolean {
  return compareRanks(rankOf(tour), rankOf(than)) < 0;
}

function rankOf({
  violations,
  lateness,
  lostPriority,
  lostStops,
  objective,
  cost,
  startTime,
  finishTime,
}: PricedTour): Rank {
  const count = (...kinds: Violation["kind"][]) => violations.filter(({ kind }) => kinds.includes(kind)).length;
  const [forbiddenLegs, brokenRules] = [count("FORBIDDEN_LEG"), count("MISPLACED", "PRECEDENCE")];
  const duration = finishTime === undefined ? undefined : finishTime - startTime!;
  return { forbiddenLegs, brokenRules, lateness, lostPriority, lostStops, objective, duration, cost };
}

/** Each stop's place in the order, or -1. */
function positionsOf(problem: Problem, order: Int32Array): Int32Array {
  const positions = new Int32Array(problem.size).fill(-1);
  for (let i = 0; i < order.length; i++) {
    const stop = order[i]!;
    if (positions[stop] !== -1) throw new Error(`a tour repeats or invents stop ${stop}`);
    positions[stop] = i;
  }
  const missing = order.length === problem.size ? undefined : firstMissing(problem, positions);
  if (missing !== undefined)
    throw new Error(`a tour has ${order.length} of ${problem.size} stops, and lacks stop ${missing}`);
  return positions;
}

/** A stop at position -1 that may not be left out, or not without the other stop of its shipment. */
export function firstMissing(problem: Problem, positions: Int32Array): number | undefined {
  const omissible = omissibleStops(problem);
  for (const { pickup, dropoff } of problem.day?.shipments ?? []) {
    if (positions[pickup] !== -1) omissible[dropoff] = false;
    if (positions[dropoff] !== -1) omissible[pickup] = false;
  }
  const stop = omissible.findIndex((may, at) => !may && positions[at] === -1);
  return stop === -1 ? undefined : stop;
}

function* misplacements(problem: Problem, positions: Int32Array, size: number): Generator<Violation> {
  const { start, end } = problem;
  if (start !== undefined && positions[start] !== 0) {
    yield { kind: "MISPLACED", stop: start, message: `the route must start at ${nameStop(problem, start)}` };
  }
  for (const [place, stop] of problem.prefix.entries()) {
    if (place === 0 || positions[stop] === place) continue;
    const message = `the prefix puts ${nameStop(problem, stop)} at place ${place} of the order, not at ${positions[stop]}`;
    yield { kind: "MISPLACED", stop, message };
  }
  if (end !== undefined && positions[end] !== size - 1) {
    yield { kind: "MISPLACED", stop: end, message: `the route must end at ${nameStop(problem, end)}` };
  }
  const drives = (from: number, to: number) => {
    const step = positions[to]! - positions[from]!;
    return step === 1 || (!problem.open && step === 1 - size);
  };
  for (const [from, to] of problem.fixedEdges) {
    if (drives(from, to) || (!problem.directed && drives(to, from))) continue;
    const message = `the fixed edge from ${nameStop(problem, from)} to ${nameStop(problem, to)} is not driven`;
    yield { kind: "MISPLACED", stop: from, otherStop: to, message };
  }
}

function* brokenPrecedences(problem: Problem, positions: Int32Array): Generator<Violation> {
  const { precedences } = problem;
  for (let at = 0; at < precedences.length; at += 2) {
    const before = precedences[at]!;
    const after = precedences[at + 1]!;
    // A precedence binds only where both of its stops are served.
    if (positions[after] === -1 || positions[before]! < positions[after]!) continue;
    const message = `${nameStop(problem, after)} must come after ${nameStop(problem, before)}`;
    yield { kind: "PRECEDENCE", stop: after, otherStop: before, message };
  }
}

/** The most by which an objective can exceed the optimum, as a share of the bound. Undefined unless that is positive. */
export function gapOf(objective: number, lowerBound: number | undefined): number | undefined {
  return lowerBound !== undefined && lowerBound > 0 ? Math.max(0, objective - lowerBound) / lowerBound : undefined;
}
