import type { Tools } from "../../core/tools.js";
import type { Individual } from "../../eax/individual.js";
import { sharedArray, sharedCopy } from "../../parallel/shared-memory.js";
import { tile } from "./region.js";

/** Smaller regions lose more at their seams. */
const STOPS_PER_REGION = 20_000;

/** Places in `tallies`. */
export const LOCK = 0;
export const TAKEN = 1;
export const FINISHED = 2;

/** One pass over the regions of a tour, as threads share it. */
export interface RegionPass {
  readonly tour: Individual;
  /** One number, held while the tour is read or changed. */
  readonly lock: Int32Array;
  /** Each of `regionCount` equal runs is a region. */
  readonly stops: Int32Array;
  readonly regionCount: number;
  /** The share of the budget by which the last region is to be done. */
  readonly until: number;
  /** The share that one descent over the whole tour takes. */
  readonly sharePerDescent: number;
  readonly tallies: Int32Array;
}

export function planPass(
  tools: Tools,
  tour: Individual,
  lock: Int32Array,
  until: number,
  sharePerDescent: number,
): RegionPass {
  const { graph, random, budget } = tools;
  const strips = Math.max(2, Math.round(Math.sqrt(graph.stopCount / STOPS_PER_REGION)));
  const perStrip = Math.ceil(graph.stopCount / STOPS_PER_REGION / strips);
  // At a new angle each time, so that the seams of one pass lie inside the regions of the next.
  const stops = sharedCopy(Int32Array, tile(graph, strips, 2 * Math.PI * random.fraction(), budget));
  return {
    tour,
    lock,
    stops,
    regionCount: strips * perStrip,
    until,
    sharePerDescent,
    tallies: sharedArray(Int32Array, 3),
  };
}
