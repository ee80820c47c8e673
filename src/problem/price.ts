import { writeClock } from "./clock.js";
import { legCostOf } from "./costs.js";
import { nameStop, type Problem } from "./problem.js";
import { compareRanks, type Rank } from "./ranking.js";
import { type LateArrival, scheduleOf } from "./schedule.js";
import { withoutGrace } from "./timing.js";
import { type Travel, travelOf } from "./travel.js";

export interface Violation {
  readonly kind: "FORBIDDEN_LEG" | "LATE" | "PRECEDENCE" | "MISPLACED";
  readonly stop: number;
  readonly otherStop?: number;
  readonly message: string;
}

export interface PricedTour {
  readonly order: Int32Array;
  /** Forbidden legs are left out. */
  readonly cost: number;
  /** The cost, or the finish time where the route asks for that. */
  readonly objective: number;
  /** Three for each stop of the order: arrival, start of service, departure. Empty without a schedule. */
  readonly times: Float64Array;
  readonly finishTime: number | undefined;
  /** Summed over the stops. */
  readonly lateness: number;
  readonly violations: readonly Violation[];
  readonly travel: Travel;
}

/** The one place where a tour gets its cost and its verdict. Throws unless `order` holds every stop once. */
export function priceTour(problem: Problem, order: Int32Array): PricedTour {
  const positions = positionsOf(order, problem.size);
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
  const schedule = problem.timing && scheduleOf(problem, problem.timing, order);
  const late = schedule?.lateArrivals ?? [];
  return {
    order,
    cost,
    objective: problem.objective === "COST" ? cost : schedule!.finishTime,
    times: schedule?.times ?? new Float64Array(0),
    finishTime: schedule?.finishTime,
    lateness: late.reduce((sum, { arrival, closing }) => sum + (arrival - closing), 0),
    travel: travelOf(problem, order),
    violations: [
      ...forbidden,
      ...misplacements(problem, positions),
      ...brokenPrecedences(problem, positions),
      ...late.map((arrival) => lateViolation(problem, arrival)),
    ],
  };
}

export function isBetter(tour: PricedTour, than: PricedTour): boolean {
  return compareRanks(rankOf(tour), rankOf(than)) < 0;
}

function rankOf({ violations, lateness, objective, cost }: PricedTour): Rank {
  const count = (...kinds: Violation["kind"][]) => violations.filter(({ kind }) => kinds.includes(kind)).length;
  const [forbiddenLegs, brokenRules] = [count("FORBIDDEN_LEG"), count("MISPLACED", "PRECEDENCE")];
  return { forbiddenLegs, brokenRules, lateness, objective, cost };
}

function positionsOf(order: Int32Array, size: number): Int32Array {
  if (order.length !== size) throw new Error(`a tour has ${order.length} of ${size} stops`);
  const positions = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    const stop = order[i]!;
    if (positions[stop] !== -1) throw new Error(`a tour repeats or invents stop ${stop}`);
    positions[stop] = i;
  }
  return positions;
}

function* misplacements(problem: Problem, positions: Int32Array): Generator<Violation> {
  const { size, start, end } = problem;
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
    if (positions[before]! < positions[after]!) continue;
    const message = `${nameStop(problem, after)} must come after ${nameStop(problem, before)}`;
    yield { kind: "PRECEDENCE", stop: after, otherStop: before, message };
  }
}

function lateViolation(problem: Problem, { stop, arrival, closing, isReturn }: LateArrival): Violation {
  // Rounded up, so that the arrival never reads as on time.
  const [at, closes] = problem.timing!.isClock
    ? [writeClock(Math.ceil(arrival)), writeClock(closing)]
    : [Math.ceil(1000 * arrival) / 1000, withoutGrace(closing)];
  const reached = `${isReturn ? "is back at" : "reaches"} ${nameStop(problem, stop)}`;
  const message = `the route ${reached} at ${at}, but its last window closes at ${closes}`;
  return { kind: "LATE", stop, message };
}

/** The most by which an objective can exceed the optimum, as a share of the bound. Undefined unless that is positive. */
export function gapOf(objective: number, lowerBound: number | undefined): number | undefined {
  return lowerBound !== undefined && lowerBound > 0 ? Math.max(0, objective - lowerBound) / lowerBound : undefined;
}
