import type { Tools } from "../../core/tools.js";
import type { Individual } from "../../eax/individual.js";
import { sharedArray, sharedCopy } from "../../parallel/shared-memory.js";
import { tile } from "./region.js";

/** Smaller regions lose more at their borders. */
const NODES_PER_REGION = 20_000;

/** The index in `lock`. The others are indices in `counters`: the regions that threads have taken, and finished. */
export const LOCK = 0;
export const TAKEN = 1;
export const FINISHED = 2;

/** One pass over all regions of a tour. Its arrays are in shared memory. */
export interface RegionPass {
  readonly tour: Individual;
  /** One number, held while the tour is read or changed. */
  readonly lock: Int32Array;
  /** Cut into `regionCount` equal parts, each of which is a region. */
  readonly nodes: Int32Array;
  readonly regionCount: number;
  /** The share of the budget by which the last region is to be done. */
  readonly until: number;
  /** The share that one descent over the whole tour takes. */
  readonly sharePerDescent: number;
  readonly counters: Int32Array;
}

export function planPass(
  tools: Tools,
  tour: Individual,
  lock: Int32Array,
  until: number,
  sharePerDescent: number,
): RegionPass {
  const { graph, random, budget } = tools;
  const strips = Math.max(2, Math.round(Math.sqrt(graph.stopCount / NODES_PER_REGION)));
  const perStrip = Math.ceil(graph.stopCount / NODES_PER_REGION / strips);
  // At a new angle each time, so that the borders of one pass lie inside the regions of the next.
  const nodes = sharedCopy(Int32Array, tile(graph, strips, 2 * Math.PI * random.fraction(), budget));
  return {
    tour,
    lock,
    nodes,
    regionCount: strips * perStrip,
    until,
    sharePerDescent,
    counters: sharedArray(Int32Array, 3),
  };
}
