import { legCostOf } from "./costs.js";
import { nameStop, type Problem } from "./problem.js";

export interface Violation {
  readonly kind: "FORBIDDEN_LEG" | "MISPLACED";
  readonly stop: number;
  readonly otherStop?: number;
  readonly message: string;
}

export interface PricedTour {
  readonly order: Int32Array;
  /** Forbidden legs are left out. */
  readonly cost: number;
  readonly violations: readonly Violation[];
}

/** The one place where a tour gets its cost and its verdict. Throws unless `order` holds every stop once. */
export function priceTour(problem: Problem, order: Int32Array): PricedTour {
  const positions = positionsOf(order, problem.size);
  const legCost = legCostOf(problem.costs);
  const violations: Violation[] = [];
  const legCount = problem.open || order.length === 1 ? order.length - 1 : order.length;
  let cost = 0;
  for (let i = 0; i < legCount; i++) {
    const from = order[i]!;
    const to = order[i + 1 === order.length ? 0 : i + 1]!;
    const leg = legCost(from, to);
    if (leg === Infinity) {
      const message = `the leg from ${nameStop(problem, from)} to ${nameStop(problem, to)} is forbidden`;
      violations.push({ kind: "FORBIDDEN_LEG", stop: from, otherStop: to, message });
    } else {
      cost += leg;
    }
  }
  return { order, cost, violations: violations.concat([...misplacements(problem, positions)]) };
}

/** Tours rank by forbidden legs, then by other broken rules, and only then by cost. */
export function isBetter(tour: PricedTour, than: PricedTour): boolean {
  const forbidden = ({ violations }: PricedTour) => violations.filter(({ kind }) => kind === "FORBIDDEN_LEG").length;
  const difference =
    forbidden(tour) - forbidden(than) || tour.violations.length - than.violations.length || tour.cost - than.cost;
  return difference < 0;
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

/** How far a cost may be above the best, as a share of a lower bound. That takes a positive bound. */
export function gapOf(cost: number, lowerBound: number | undefined): number | undefined {
  return lowerBound !== undefined && lowerBound > 0 ? Math.max(0, cost - lowerBound) / lowerBound : undefined;
}
