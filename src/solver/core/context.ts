import type { Problem } from "../../problem/problem.js";
import type { Proof } from "../exact/proof.js";
import type { Team } from "../parallel/team.js";
import type { TourSink } from "./budget.js";
import type { Incumbent } from "./incumbent.js";
import type { Tools } from "./tools.js";

/** A search for the best tour of a graph: the job's whole graph, or one region of it. */
export interface Search extends Tools {
  readonly incumbent: Incumbent;
  /** The job's helper threads, if it may have any. */
  readonly team: Team | undefined;
  /** The caller set no limit, so the algorithm should end once more search is unlikely to pay. */
  readonly endWhenStalled: boolean;
}

/** All that an algorithm may touch. It reads no clock, so a seed and an evaluation limit repeat its tour. */
export interface SearchContext extends Search {
  /** With the windows and precedences that `graph` leaves out. */
  readonly problem: Problem;
  /** The constrained search reports its tours here, since `incumbent` ranks them by weight alone. */
  readonly sink: TourSink;
  readonly proof: Proof;
  readonly rules: RuleWatch;
  /** The stops that the caller wants to start from, in order. Some may be missing. */
  readonly initialOrder: Int32Array | undefined;
}

/**
 * Why an algorithm returned: it proved its tour best, had nothing left to try, was no longer gaining, or was stopped by
 * the budget.
 */
export type Outcome = "optimal" | "exhausted" | "stalled" | "stopped";

export interface RuleWatch {
  /** Returns the outcome of a search that ignores the rules, or undefined as soon as they turn out to bind. */
  tryPlain(plainSearch: () => Outcome): Outcome | undefined;
}

export type Solver = (context: SearchContext) => Outcome;
