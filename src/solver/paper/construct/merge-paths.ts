import { Chains, NONE } from "../../../problem/chains.js";
import { identityOrder } from "../../core/orders.js";
import { FIXED } from "../../graph/weights.js";
import { ShortestEdges } from "../near/shortest-edges.js";
import { StopSet } from "../near/stop-set.js";
import type { Run } from "../run.js";

/** Takes the shortest edge that gives no stop a third and closes no cycle, until one path is left. */
export function greedyEdge(run: Run): Int32Array {
  return mergePaths(run, NONE, new Int32Array(run.graph.stopCount), () => FIXED);
}

/** Rounding may bend the triangle inequality by this much. */
const ROUNDING = 4;

/**
 * Clarke and Wright: every stop begins on a trip of its own from the depot, and the two trips whose joining saves
 * most are joined, until one is left.
 */
export function savings(run: Run, depot: number): Int32Array {
  const { stopCount, isMatrix } = run.graph;
  const fromDepot = identityOrder(stopCount).map((stop) =>
    stop === depot ? 0 : Math.max(0, run.distance(depot, stop)),
  );
  // Between points a stop saves at most its own trip, so it need not look for a partner until savings are that small.
  return mergePaths(run, depot, fromDepot, (stop) => (isMatrix ? 3 * FIXED : -2 * fromDepot[stop]! - ROUNDING));
}

/** Joins the ends of paths, leaving `depot` out. An edge ranks by its distance less the bonuses of its two stops. */
function mergePaths(run: Run, depot: number, bonuses: Int32Array, leastKeyOf: (stop: number) => number): Int32Array {
  const { stopCount } = run.graph;
  const paths = new Chains(stopCount, false);
  const ends = new StopSet(run, bonuses);
  const edges = new ShortestEdges(run, {
    bestPartner: (stop) => (ends.stops.has(stop) ? ends.nearest(stop, paths.farEndOf(stop)) : NONE),
    keyOf: (stop, partner) => run.distance(stop, partner) - bonuses[stop]! - bonuses[partner]!,
    allows: (stop, partner) => paths.canJoin(stop, partner),
  });
  for (let stop = 0; stop < stopCount; stop++) {
    if (stop === depot) ends.remove(stop);
    else edges.add(stop, leastKeyOf(stop));
    run.budget.spendOrThrow(1);
  }
  while (paths.pathCount > (depot === NONE ? 1 : 2)) {
    edges.next();
    paths.join(edges.from, edges.to);
    if (!paths.canEnter(edges.from)) ends.remove(edges.from);
    if (!paths.canEnter(edges.to)) ends.remove(edges.to);
  }
  return paths.arrange(identityOrder(stopCount));
}
