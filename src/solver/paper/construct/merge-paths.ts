import { Chains, NONE } from "../../../problem/chains.js";
import { identityOrder } from "../../core/orders.js";
import { FIXED } from "../../graph/weights.js";
import { NearestSet } from "../near/nearest-set.js";
import { ShortestEdges } from "../near/shortest-edges.js";
import type { Run } from "../run.js";

/** Takes the shortest edge that gives no node a third and closes no cycle, until one path is left. */
export function greedyEdge(run: Run): Int32Array {
  return mergePaths(run, NONE, new Int32Array(run.graph.stopCount), () => FIXED);
}

/** Rounding may bend the triangle inequality by this much. */
const ROUNDING = 4;

/**
 * Clarke and Wright's savings heuristic: every node begins on a trip of its own from the depot. The two trips whose
 * merger saves most are merged, until one is left.
 */
export function savings(run: Run, depot: number): Int32Array {
  const { stopCount, isMatrix } = run.graph;
  const fromDepot = identityOrder(stopCount).map((node) =>
    node === depot ? 0 : Math.max(0, run.distance(depot, node)),
  );
  // Between points, a merger saves at most a node's own round trip. So a node need not look for a partner until the
  // savings have fallen that low.
  return mergePaths(run, depot, fromDepot, (node) => (isMatrix ? 3 * FIXED : -2 * fromDepot[node]! - ROUNDING));
}

/** Joins the ends of paths, leaving `depot` out. An edge ranks by its distance less the bonuses of its two nodes. */
function mergePaths(run: Run, depot: number, bonuses: Int32Array, leastKeyOf: (node: number) => number): Int32Array {
  const { stopCount } = run.graph;
  const paths = new Chains(stopCount, false);
  const ends = new NearestSet(run, bonuses);
  const edges = new ShortestEdges(run, {
    bestPartner: (node) => (ends.nodes.has(node) ? ends.nearest(node, paths.farEndOf(node)) : NONE),
    keyOf: (node, partner) => run.distance(node, partner) - bonuses[node]! - bonuses[partner]!,
    allows: (node, partner) => paths.canJoin(node, partner),
  });
  for (let node = 0; node < stopCount; node++) {
    if (node === depot) ends.remove(node);
    else edges.add(node, leastKeyOf(node));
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
