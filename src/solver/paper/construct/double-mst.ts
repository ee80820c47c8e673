import { NONE } from "../../../problem/chains.js";
import { FIXED } from "../../graph/weights.js";
import { ShortestLegs } from "../near/shortest-legs.js";
import { StopSet } from "../near/stop-set.js";
import type { Run } from "../run.js";

const ROOT = 0;

/** Walks round a minimum spanning tree, and skips each stop that it has seen before. */
export function doubleMst(run: Run): Int32Array {
  const { stopCount } = run.graph;
  const outside = new StopSet(run);
  const legs = new ShortestLegs(run, {
    bestPartner: (stop) => outside.nearest(stop),
    keyOf: (stop, partner) => run.distance(stop, partner),
    allows: (_, partner) => outside.stops.has(partner),
  });
  const enter = (stop: number) => {
    outside.remove(stop);
    legs.add(stop, FIXED);
  };

  // Prim's tree grows by leaves, and a leaf put just after its parent keeps the list a walk of the tree.
  const next = new Int32Array(stopCount).fill(NONE);
  enter(ROOT);
  while (outside.stops.size > 0) {
    legs.next();
    next[legs.to] = next[legs.from]!;
    next[legs.from] = legs.to;
    enter(legs.to);
  }
  const cycle = new Int32Array(stopCount);
  for (let place = 0, stop = ROOT; stop !== NONE; stop = next[stop]!) cycle[place++] = stop;
  return cycle;
}
