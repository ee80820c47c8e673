import type { Problem } from "./problem.js";

/** A relative margin for floating-point error in a schedule's sums, so that the bound stays valid. */
const ROUNDING = 1e-12;

/**
 * Whether the problem has windows, precedences or a day: rules that depend on more than the legs used.
 */
export function hasOrderRules({ timing, precedences, day }: Problem): boolean {
  return (
    day?.firstRule !== undefined || precedences.length > 0 || (timing !== undefined && timing.windows.opens.length > 0)
  );
}

/** The problem without those rules. Where the objective is a time, its costs are those that give the travel times. */
export function relax(problem: Problem): Problem {
  const costs = problem.objective === "COST" ? problem.costs : problem.timing!.legs;
  const unused = { day: undefined, timing: undefined, places: undefined, distances: undefined, snaps: undefined };
  return { ...problem, ...unused, costs, objective: "COST", precedences: new Int32Array(0) };
}

/** Turns a lower bound on the relaxed problem's cost into a lower bound on this problem's objective. */
export function leastObjective({ objective, timing, startTime }: Problem, relaxedCost: number): number {
  if (objective === "COST" || timing === undefined) return relaxedCost;
  const parts = [
    objective === "DURATION" ? 0 : startTime,
    relaxedCost / timing.speed,
    timing.services.reduce((sum, service) => sum + service, 0),
  ];
  return parts.reduce((sum, part) => sum + part - ROUNDING * Math.abs(part), 0);
}
