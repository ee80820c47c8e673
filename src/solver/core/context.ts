import type { Problem } from "../../problem/problem.js";
import type { Proof } from "../exact/proof.js";
import type { Team } from "../parallel/team.js";
import type { TourSink } from "./budget.js";
import type { Incumbent } from "./incumbent.js";
import type { Tools } from "./tools.js";

/** A search for the best tour of a graph, which may be one region of a job's. */
export interface Search extends Tools {
  readonly incumbent: Incumbent;
  /** Other threads, where the job may have any. */
  readonly team: Team | undefined;
  /** The caller set no limit, so the algorithm should end once more search is unlikely to pay. */
  readonly endWhenStalled: boolean;
}

/** All that an algorithm may touch. It reads no clock, so a seed and an evaluation limit repeat its tour. */
export interface SearchContext extends Search {
  /** The graph leaves out its windows and precedences. A search that keeps them reports to `sink` itself. */
  readonly problem: Problem;
  readonly sink: TourSink;
  readonly proof: Proof;
  /** The stops that the caller wants to start from, in order. Some may be missing. */
  readonly initialOrder: Int32Array | undefined;
}

/** Why an algorithm returned. "stopped" is the budget's doing. */
export type Outcome = "optimal" | "exhausted" | "stalled" | "stopped";

export type Solver = (context: SearchContext) => Outcome;
