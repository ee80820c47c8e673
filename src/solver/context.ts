import type { Budget } from "./budget.js";
import type { Graph } from "./graph/graph.js";
import type { Incumbent } from "./incumbent.js";
import type { Random } from "./random.js";

/** All that an algorithm may touch. It reads no clock, so a seed and an evaluation limit repeat its tour. */
export interface SearchContext {
  readonly graph: Graph;
  readonly random: Random;
  readonly budget: Budget;
  readonly incumbent: Incumbent;
  /** The stops that the caller wants to start from, in order. Some may be missing. */
  readonly initialOrder: Int32Array | undefined;
  /** The caller set no limit, so the algorithm should end once more search is unlikely to pay. */
  readonly endWhenStalled: boolean;
}

/** Why an algorithm returned. "stopped" is the budget's doing. */
export type Outcome = "optimal" | "exhausted" | "stalled" | "stopped";

export type Solver = (context: SearchContext) => Outcome;
