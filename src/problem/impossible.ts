import { impossibleRoute } from "../errors.js";
import { Chains, NONE } from "./chains.js";
import { legCostOf } from "./costs.js";
import { omissibleStops } from "./omissible.js";
import { keepPrecedences, linksOf } from "./precedences.js";
import type { Problem } from "./problem.js";
import { cycleSize, requiredLegs } from "./required-legs.js";

type NameStop = (stop: number) => string;

const MOST_STOPS_NAMED = 20;

/** Refuses what plainly has no tour. Subtler cases are left to the search, and end NO_FEASIBLE_TOUR. */
export function refuseImpossible(problem: Problem, name: NameStop): void {
  const inPrefix = new Int32Array(problem.size).fill(NONE);
  problem.prefix.forEach((stop, place) => {
    inPrefix[stop] = place;
  });
  checkPrefix(problem, inPrefix, name);
  if (problem.precedences.length > 0) checkPrecedences(problem, inPrefix, name);
  if (problem.fixedEdges.length > 0) checkFixedEdges(problem, name);
  if (problem.costs.kind === "matrix" && problem.size > 1) {
    checkAccess(problem, inPrefix, "in", name);
    checkAccess(problem, inPrefix, "out", name);
  }
}

function checkPrefix({ prefix, costs, end, size }: Problem, inPrefix: Int32Array, name: NameStop): void {
  if (end !== undefined && inPrefix[end] !== NONE && inPrefix[end] !== size - 1) {
    throw impossibleRoute("route.prefix", `the route must end at ${name(end)}, but the prefix puts it earlier`);
  }
  const legCost = legCostOf(costs);
  for (let place = 1; place < prefix.length; place++) {
    if (legCost(prefix[place - 1]!, prefix[place]!) !== Infinity) continue;
    const leg = `from ${name(prefix[place - 1]!)} to ${name(prefix[place]!)}`;
    throw impossibleRoute(`route.prefix[${place}]`, `the prefix drives ${leg}, which is forbidden`);
  }
}

function checkPrecedences({ precedences, size, start, end }: Problem, inPrefix: Int32Array, name: NameStop): void {
  const refuse = (why: string) => impossibleRoute("route.precedences", `the precedences ${why}`);
  const { cycle } = keepPrecedences(linksOf(size, precedences, "earlier"), inPrefix.keys());
  if (cycle !== undefined) {
    const unnamed = cycle.length > MOST_STOPS_NAMED ? [`${cycle.length - MOST_STOPS_NAMED} more`] : [];
    const names = [...cycle.slice(0, MOST_STOPS_NAMED).map(name), ...unnamed, name(cycle[0]!)];
    throw refuse(`form a cycle: ${names.join(" before ")}`);
  }
  for (let at = 0; at < precedences.length; at += 2) {
    const before = precedences[at]!;
    const after = precedences[at + 1]!;
    const clash = (why: string) => refuse(`put ${name(before)} before ${name(after)}, but ${why}`);
    if (after === start) throw clash("the route starts at the latter");
    if (before === end) throw clash("the route ends at the former");
    if (inPrefix[after] !== NONE && (inPrefix[before] === NONE || inPrefix[before]! > inPrefix[after]!)) {
      throw clash("the prefix does not");
    }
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

/**
 * Checks that every stop has an allowed leg in, or out. An open route's first stop needs none in, and its last none
 * out.
 */
function checkAccess(problem: Problem, inPrefix: Int32Array, way: "in" | "out", name: NameStop): void {
  const { size, open, prefix } = problem;
  const legCost = legCostOf(problem.costs);
  const [ownEnd, otherEnd] = way === "in" ? [problem.start, problem.end] : [problem.end, problem.start];
  const canDrive = (from: number, to: number) => {
    const promised = inPrefix[from] === NONE ? undefined : prefix[inPrefix[from]! + 1];
    return legCost(from, to) !== Infinity && (promised === undefined ? inPrefix[to]! <= 0 : promised === to);
  };
  const hasAccess = (stop: number) => {
    for (let other = 0; other < size; other++) {
      // Nothing follows an open route's end, and nothing leads to its start.
      if (other === stop || (open && other === otherEnd)) continue;
      if (way === "in" ? canDrive(other, stop) : canDrive(stop, other)) return true;
    }
    return false;
  };
  const omissible = omissibleStops(problem);
  // A route of its start alone drives no leg.
  if (omissible.filter((may) => !may).length <= 1 && omissible.includes(true)) return;
  let exempt = open ? ownEnd : undefined;
  for (let stop = 0; stop < size; stop++) {
    if (stop === exempt || omissible[stop] || hasAccess(stop)) continue;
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
