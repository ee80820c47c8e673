import { MIB } from "../bytes.js";
import type { SizeCeilings } from "../formats/reading.js";

/** The operator's limits on one request. They are called ceilings, since `limits` are the caller's own on a search. */
export interface Ceilings extends SizeCeilings {
  readonly timeMs: number;
  /** The most tours or ants in an algorithm's population. */
  readonly population: number;
}

export const DEFAULT_CEILINGS: Ceilings = {
  bodyBytes: 256 * MIB,
  matrixStops: 5000,
  stops: 1_000_000,
  timeMs: 24 * 3600 * 1000,
  jsonDepth: 64,
  population: 100_000,
  heapBytes: 2048 * MIB,
};
