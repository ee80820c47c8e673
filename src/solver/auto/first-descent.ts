import type { Candidates } from "../candidates/candidate-list.js";
import { quickCandidates } from "../candidates/nearest.js";
import { greedyTour } from "../construct/greedy.js";
import type { Search } from "../core/context.js";
import { reduceRowsAndColumns } from "../graph/reduction.js";
import { Descent } from "../lk/descent.js";

/** Shallow Lin-Kernighan moves take most of the gain in a fraction of the time. */
const DEPTH = 3;

export interface FirstDescent {
  readonly candidates: Candidates;
  /** The share of the budget that it took, with its candidates and its greedy tour. Later stages are sized by this. */
  readonly share: number;
  /** How many times the rest of the budget could pay for it again. */
  readonly descents: number;
}

/** The part of the budget that the stages after the first descent may use. */
export interface Allowance {
  /** Its size, in first descents. */
  readonly descents: number;
  /** It ends once this share of the whole budget is spent: 1, or less for one region of many. */
  readonly until: number;
}

/** The quickest way to a tour within a few percent: quick candidates, a greedy tour, and one descent. */
export function descendFromGreedy(search: Search): FirstDescent {
  const { graph, budget, incumbent } = search;
  const startedAt = budget.spentShare;
  if (graph.directed && graph.isMatrix) reduceRowsAndColumns(graph, budget);
  const candidates = quickCandidates(graph, budget);
  incumbent.offerBuilt(greedyTour(graph, candidates.outgoing, budget));
  new Descent(search, candidates, incumbent.order!, DEPTH).descend(incumbent);
  incumbent.flush();
  const share = Math.max(budget.spentShare - startedAt, Number.EPSILON);
  return { candidates, share, descents: (1 - budget.spentShare) / share };
}
