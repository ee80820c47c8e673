import { NONE } from "../../../problem/chains.js";
import { FIXED } from "../../graph/weights.js";
import { NearestSet } from "../near/nearest-set.js";
import { ShortestEdges } from "../near/shortest-edges.js";
import type { Run } from "../run.js";

const ROOT = 0;

/** Walks round a minimum spanning tree, and skips each node that it has seen before. */
export function doubleMst(run: Run): Int32Array {
  const { stopCount } = run.graph;
  const outside = new NearestSet(run);
  const edges = new ShortestEdges(run, {
    bestPartner: (node) => outside.nearest(node),
    keyOf: (node, partner) => run.distance(node, partner),
    allows: (_, partner) => outside.nodes.has(partner),
  });
  const enter = (node: number) => {
    outside.remove(node);
    edges.add(node, FIXED);
  };

  // Prim's tree grows by leaves, and a leaf put just after its parent keeps the list a walk of the tree.
  const next = new Int32Array(stopCount).fill(NONE);
  enter(ROOT);
  while (outside.nodes.size > 0) {
    edges.next();
    next[edges.to] = next[edges.from]!;
    next[edges.from] = edges.to;
    enter(edges.to);
  }
  const cycle = new Int32Array(stopCount);
  for (let place = 0, node = ROOT; node !== NONE; node = next[node]!) cycle[place++] = node;
  return cycle;
}
