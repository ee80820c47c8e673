import type { Leg, Problem } from "./problem.js";

/**
 * The legs that every tour must contain, when it is seen as a cycle. An open route becomes a cycle through a dummy
 * node, numbered `problem.size`, which joins its end to its start.
 */
export function requiredLegs(problem: Problem): Leg[] {
  const { open, start, end, prefix, size: dummy } = problem;
  const ends: Leg[] = [];
  if (open && start !== undefined) ends.push([dummy, start]);
  if (end !== undefined) ends.push([end, dummy]);
  const promised = prefix.slice(1).map((stop, place): Leg => [prefix[place]!, stop]);
  return ends.concat(promised, problem.fixedEdges);
}

export function cycleSize(problem: Problem): number {
  return problem.open ? problem.size + 1 : problem.size;
}
