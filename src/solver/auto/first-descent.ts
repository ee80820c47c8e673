import type { Candidates } from "../candidates/candidate-list.js";
import { quickCandidates } from "../candidates/nearest.js";
import { greedyTour } from "../construct/greedy.js";
import type { Search } from "../core/context.js";
import { reduceRowsAndColumns } from "../graph/reduction.js";
import { Descent } from "../lk/descent.js";

/** Shallow moves take most of the gain in a fraction of the time. */
const FIRST_DEPTH = 3;

export interface FirstDescent {
  readonly near: Candidates;
  /** What it took of the budget. That is the unit by which later stages are sized, on this instance and machine. */
  readonly share: number;
  /** How many more like it the budget could pay for. */
  readonly descents: number;
}

/** The quickest way to a tour within a few percent. */
export function descendFromGreedy(search: Search): FirstDescent {
  const { graph, budget, incumbent } = search;
  const startedAt = budget.spentShare;
  if (graph.directed) reduceRowsAndColumns(graph, budget);
  const candidates = quickCandidates(graph, budget);
  incumbent.offerBuilt(greedyTour(graph, candidates.outgoing, budget));
  new Descent(search, candidates, incumbent.order!, FIRST_DEPTH).descend(incumbent);
  incumbent.flush();
  const share = Math.max(budget.spentShare - startedAt, Number.EPSILON);
  return { near: candidates, share, descents: (1 - budget.spentShare) / share };
}
