import { impossibleRoute } from "../errors.js";
import { Chains } from "./chains.js";
import { legCostOf } from "./costs.js";
import type { Problem } from "./problem.js";
import { cycleSize, requiredLegs } from "./required-legs.js";

type NameStop = (stop: number) => string;

/** Refuses what plainly has no tour. Subtler cases are left to the search, and end NO_FEASIBLE_TOUR. */
export function refuseImpossible(problem: Problem, name: NameStop): void {
  if (problem.fixedEdges.length > 0) checkFixedEdges(problem, name);
  if (problem.costs.kind === "matrix" && problem.size > 1) {
    checkAccess(problem, "in", name);
    checkAccess(problem, "out", name);
  }
}

function checkFixedEdges(problem: Problem, name: NameStop): void {
  const chains = new Chains(cycleSize(problem), problem.directed);
  const legCost = legCostOf(problem.costs);
  for (const [from, to] of requiredLegs(problem)) {
    const refuse = (why: string) =>
      impossibleRoute("instance.file", `the fixed edge from ${name(from)} to ${name(to)} ${why}`);
    if (from === to) throw refuse("leads nowhere");
    if (Math.max(from, to) < problem.size && legCost(from, to) === Infinity) throw refuse("is a forbidden leg");
    if (chains.has(from, to) || chains.join(from, to)) continue;
    if (!chains.canLeave(from) || !chains.canEnter(to)) {
      throw refuse(`is one too many at ${name(chains.canLeave(from) ? to : from)}`);
    }
    if (chains.pathCount > 1) throw refuse("completes a route that leaves other stops out");
  }
}

/** Every stop needs a way in but the one that an open route starts at, and likewise out. */
function checkAccess(problem: Problem, way: "in" | "out", name: NameStop): void {
  const { size, open } = problem;
  const legCost = legCostOf(problem.costs);
  const [ownEnd, otherEnd] = way === "in" ? [problem.start, problem.end] : [problem.end, problem.start];
  const hasAccess = (stop: number) => {
    for (let other = 0; other < size; other++) {
      // Nothing follows an open route's end, and nothing leads to its start.
      if (other === stop || (open && other === otherEnd)) continue;
      if ((way === "in" ? legCost(other, stop) : legCost(stop, other)) !== Infinity) return true;
    }
    return false;
  };
  let exempt = open ? ownEnd : undefined;
  for (let stop = 0; stop < size; stop++) {
    if (stop === exempt || hasAccess(stop)) continue;
    if (open && exempt === undefined && stop !== otherEnd) {
      exempt = stop;
      continue;
    }
    const legs = `every leg that the route could take ${way === "in" ? "to" : "from"} it is forbidden`;
    const rival =
      exempt === undefined ? "" : `, and ${name(exempt)} must be the ${way === "in" ? "first" : "last"} stop`;
    throw impossibleRoute("instance.matrix", `${name(stop)} has no way ${way}: ${legs}${rival}`);
  }
}
