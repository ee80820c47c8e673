import { NONE } from "../../../problem/chains.js";
import { FIXED } from "../../graph/weights.js";
import { ShortestEdges } from "../near/shortest-edges.js";
import { StopSet } from "../near/stop-set.js";
import type { Run } from "../run.js";

const ROOT = 0;

/** Walks round a minimum spanning tree, and skips each stop that it has seen before. */
export function doubleMst(run: Run): Int32Array {
  const { stopCount } = run.graph;
  const outside = new StopSet(run);
  const edges = new ShortestEdges(run, {
    bestPartner: (stop) => outside.nearest(stop),
    keyOf: (stop, partner) => run.distance(stop, partner),
    allows: (_, partner) => outside.stops.has(partner),
  });
  const enter = (stop: number) => {
    outside.remove(stop);
    edges.add(stop, FIXED);
  };

  // Prim's tree grows by leaves, and a leaf put just after its parent keeps the list a walk of the tree.
  const next = new Int32Array(stopCount).fill(NONE);
  enter(ROOT);
  while (outside.stops.size > 0) {
    edges.next();
    next[edges.to] = next[edges.from]!;
    next[edges.from] = edges.to;
    enter(edges.to);
  }
  const cycle = new Int32Array(stopCount);
  for (let place = 0, stop = ROOT; stop !== NONE; stop = next[stop]!) cycle[place++] = stop;
  return cycle;
}
