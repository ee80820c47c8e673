import { AlphaNearness } from "../bound/alpha-nearness.js";
import { ExactWeights } from "../bound/exact-weights.js";
import { Moats } from "../bound/moats.js";
import { OneTree } from "../bound/one-tree.js";
import { sparseEdges } from "../bound/sparse-edges.js";
import { type Schedule, SubgradientAscent } from "../bound/subgradient-ascent.js";
import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";
import {
  type CandidateList,
  type Candidates,
  candidateAt,
  END_OF_ROW,
  emptyCandidates,
  offer,
  thresholdOf,
} from "./candidate-list.js";

export interface Guidance extends Schedule {
  /** How many candidates a node gets. */
  readonly width: number;
  readonly byMoats: boolean;
}

/**
 * Gives the graph the penalties of a short ascent over `near` and `tour`, and returns the edges that are nearest to
 * its 1-tree. Both point a search at the edges of good tours far better than plain weights do.
 */
export function guide(graph: Graph, near: Candidates, tour: Int32Array, guidance: Guidance, budget: Budget) {
  const exact = new ExactWeights(graph, budget);
  const tree = new OneTree(graph, sparseEdges(graph, exact, near, tour, budget), budget);
  const { weight } = exact.ofTour(tour);
  const moats = guidance.byMoats ? new Moats(tree, budget) : undefined;
  Array.from(new SubgradientAscent(tree, moats).climb(guidance, { weight, cutoff: weight }));
  const alpha = new AlphaNearness(tree, budget);
  const shift = tree.penalties[0]!;
  graph.setPenalties(tree.penalties, budget);

  const nearest = emptyCandidates(graph.size, guidance.width, graph.directed);
  if (graph.isMatrix) rankAllEdges(graph, alpha, 2 * (graph.penalties[0]! - shift), nearest, budget);
  else rankTreeEdges(tree, alpha, nearest, budget);
  const weighed = emptyCandidates(graph.size, guidance.width, graph.directed);
  reweigh(nearest.outgoing, weighed.outgoing, (owner, other) => graph.weight(owner, other), budget);
  if (graph.directed) reweigh(nearest.incoming, weighed.incoming, (owner, other) => graph.weight(other, owner), budget);
  return weighed;
}

const toRank = (alpha: number) => Math.min(alpha, END_OF_ROW - 1) | 0;

function rankTreeEdges(tree: OneTree, alpha: AlphaNearness, { outgoing, incoming }: Candidates, budget: Budget): void {
  const { count, from, to, forced } = tree.edges;
  for (let edge = 0; edge < count; edge++) {
    if (forced[edge] === 1) continue;
    // Finer than a weight, since the edges of a dense instance differ by less.
    const rank = toRank(16 * (tree.keyOf(edge) - alpha.displacedBy(from[edge]!, to[edge]!)));
    offer(outgoing, from[edge]!, to[edge]!, rank);
    offer(incoming, to[edge]!, from[edge]!, rank);
    budget.spendOrThrow(8);
  }
}

/** `surcharge` is what a weight of the graph exceeds the tree's key by. */
function rankAllEdges(
  graph: Graph,
  alpha: AlphaNearness,
  surcharge: number,
  nearest: Candidates,
  budget: Budget,
): void {
  const displaced = new Float64Array(graph.size);
  for (let from = 0; from < graph.size; from++) {
    alpha.fillRow(from, displaced);
    rankRow(graph, from, displaced, surcharge, nearest);
    budget.spendOrThrow(2 * graph.size);
  }
}

function rankRow(graph: Graph, from: number, displaced: Float64Array, surcharge: number, nearest: Candidates): void {
  const { outgoing, incoming } = nearest;
  const { size, directed } = graph;
  const row = graph.rowOf(from);
  for (let i = 1; i < size; i++) {
    const to = from + i < size ? from + i : from + i - size;
    const weight = row[to]!;
    const alpha = weight - surcharge - displaced[to]!;
    if (weight < 0) continue;
    if (alpha < thresholdOf(outgoing, from)) offer(outgoing, from, to, toRank(alpha));
    if (directed && alpha < thresholdOf(incoming, to)) offer(incoming, to, from, toRank(alpha));
  }
}

function reweigh(list: CandidateList, into: CandidateList, weigh: (a: number, b: number) => number, budget: Budget) {
  for (let owner = 0; owner < list.counts.length; owner++) {
    for (let i = 0; i < list.counts[owner]!; i++) {
      const other = candidateAt(list, owner, i);
      offer(into, owner, other, weigh(owner, other));
    }
    budget.spendOrThrow(list.stride);
  }
}
