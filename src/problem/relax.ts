import type { Problem } from "./problem.js";

/** Covers the rounding of a schedule's sums. */
const ROUNDING = 1e-12;

/** Whether a tour's worth depends on more than which legs it drives. */
export function hasOrderRules({ timing, precedences }: Problem): boolean {
  return precedences.length > 0 || (timing !== undefined && timing.windows.opens.length > 0);
}

/** The problem without windows and precedences, and costed by the legs that its objective sums. */
export function relax(problem: Problem): Problem {
  const costs = problem.objective === "FINISH_TIME" ? problem.timing!.legs : problem.costs;
  return { ...problem, costs, objective: "COST", timing: undefined, places: undefined, precedences: new Int32Array(0) };
}

/** No tour has a lower objective, given that none costs less than `relaxedCost` once the problem is relaxed. */
export function leastObjective({ objective, timing, startTime }: Problem, relaxedCost: number): number {
  if (objective === "COST" || timing === undefined) return relaxedCost;
  const parts = [startTime, relaxedCost / timing.speed, timing.services.reduce((sum, service) => sum + service, 0)];
  return parts.reduce((sum, part) => sum + part - ROUNDING * Math.abs(part), 0);
}
