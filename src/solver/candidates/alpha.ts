import { Alpha } from "../bound/alpha-nearness.js";
import { ExactWeights } from "../bound/exact-weights.js";
import { Moats } from "../bound/moats.js";
import { OneTree } from "../bound/one-tree.js";
import { sparseLegs } from "../bound/sparse-edges.js";
import { Ascent, type Schedule } from "../bound/subgradient-ascent.js";
import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";
import {
  barOf,
  type CandidateList,
  type Candidates,
  candidateAt,
  END_OF_ROW,
  emptyCandidates,
  offer,
} from "./candidate-list.js";

export interface Guidance extends Schedule {
  /** How many candidates a node gets. */
  readonly width: number;
  readonly byMoats: boolean;
}

/**
 * Gives the graph the penalties of a short ascent over `near` and `tour`, and returns the legs that are nearest to
 * its 1-tree. Both point a search at the legs of good tours far better than plain weights do.
 */
export function guide(graph: Graph, near: Candidates, tour: Int32Array, guidance: Guidance, budget: Budget) {
  const exact = new ExactWeights(graph, budget);
  const tree = new OneTree(graph, sparseLegs(graph, exact, near, tour, budget), budget);
  const { weight } = exact.ofTour(tour);
  const moats = guidance.byMoats ? new Moats(tree, budget) : undefined;
  Array.from(new Ascent(tree, moats).climb(guidance, { weight, cutoff: weight }));
  const alpha = new Alpha(tree, budget);
  const shift = tree.penalties[0]!;
  graph.penalise(tree.penalties, budget);

  const nearest = emptyCandidates(graph.size, guidance.width, graph.directed);
  if (graph.isTable) rankAllLegs(graph, alpha, 2 * (graph.penalties[0]! - shift), nearest, budget);
  else rankTreeLegs(tree, alpha, nearest, budget);
  const weighed = emptyCandidates(graph.size, guidance.width, graph.directed);
  reweigh(nearest.outgoing, weighed.outgoing, (owner, other) => graph.weight(owner, other), budget);
  if (graph.directed) reweigh(nearest.incoming, weighed.incoming, (owner, other) => graph.weight(other, owner), budget);
  return weighed;
}

const toRank = (alpha: number) => Math.min(alpha, END_OF_ROW - 1) | 0;

function rankTreeLegs(tree: OneTree, alpha: Alpha, { outgoing, incoming }: Candidates, budget: Budget): void {
  const { count, from, to, forced } = tree.legs;
  for (let leg = 0; leg < count; leg++) {
    if (forced[leg] === 1) continue;
    // Finer than a weight, since the legs of a dense instance differ by less.
    const rank = toRank(16 * (tree.keyOf(leg) - alpha.displacedBy(from[leg]!, to[leg]!)));
    offer(outgoing, from[leg]!, to[leg]!, rank);
    offer(incoming, to[leg]!, from[leg]!, rank);
    budget.spendOrThrow(8);
  }
}

/** `surcharge` is what a weight of the graph exceeds the tree's key by. */
function rankAllLegs(graph: Graph, alpha: Alpha, surcharge: number, nearest: Candidates, budget: Budget): void {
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
    if (alpha < barOf(outgoing, from)) offer(outgoing, from, to, toRank(alpha));
    if (directed && alpha < barOf(incoming, to)) offer(incoming, to, from, toRank(alpha));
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
