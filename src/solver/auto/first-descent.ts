import type { Candidates } from "../candidates/candidate-list.js";
import { quickCandidates } from "../candidates/nearest.js";
import { greedyTour } from "../construct/greedy.js";
import { Multilevel } from "../construct/multilevel.js";
import type { Search } from "../core/context.js";
import type { Graph } from "../graph/graph.js";
import { isNearlySymmetric, reduceRowsAndColumns } from "../graph/reduction.js";
import { Descent } from "../lk/descent.js";

/** Deeper Lin-Kernighan moves gain little more in a first descent, and shallower ones save little time. */
export const FIRST_DEPTH = 6;
/** An edge of this many times the mean is long. Where such edges make up this share of a greedy tour, there are clusters. */
const LONG_EDGES = { timesMean: 8, telling: 0.15 };
const KICKS_PER_NODE = 0.004;

export interface FirstDescent {
  readonly candidates: Candidates;
  /** Set where the nodes lie in clusters, as stops along roads do too. */
  readonly multilevel: Multilevel | undefined;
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

/** The quickest way to a tour within a few percent: quick candidates, a greedy or a multilevel tour, and one descent. */
export function descendFirst(search: Search): FirstDescent {
  const { graph, budget, incumbent } = search;
  const startedAt = budget.spentShare;
  if (graph.directed && graph.isMatrix) reduceRowsAndColumns(graph, budget);
  const candidates = quickCandidates(graph, budget);
  const greedy = greedyTour(graph, candidates.outgoing, budget);
  incumbent.offerBuilt(greedy);
  const greedyAt = budget.spentShare;
  // Even a hurried multilevel tour takes as long as all this did.
  const hasTime = !budget.stopped && greedyAt - startedAt < 1 - greedyAt;
  const multilevel = hasTime && hasClusters(graph, greedy) ? new Multilevel(search, candidates) : undefined;
  if (multilevel !== undefined) incumbent.offerBuilt(multilevel.tour(KICKS_PER_NODE * graph.size));
  const multilevelShare = budget.spentShare - greedyAt;
  new Descent(search, candidates, incumbent.order!, FIRST_DEPTH).descend(incumbent);
  incumbent.flush();
  const share = Math.max(budget.spentShare - startedAt - multilevelShare, Number.EPSILON);
  return { candidates, multilevel, share, descents: (1 - budget.spentShare) / share };
}

function hasClusters(graph: Graph, tour: Int32Array): boolean {
  if (graph.directed) return !graph.isMatrix || isNearlySymmetric(graph);
  const weights = tour.map((node, at) => Math.max(0, graph.weight(node, tour[at + 1] ?? tour[0]!)));
  let [total, inLongEdges] = [0, 0];
  for (let at = 0; at < weights.length; at++) total += weights[at]!;
  const long = (LONG_EDGES.timesMean * total) / weights.length;
  for (let at = 0; at < weights.length; at++) if (weights[at]! > long) inLongEdges += weights[at]!;
  return inLongEdges > LONG_EDGES.telling * total;
}
