/**
 * Candidate lists by alpha-nearness (Helsgaun 2000, section 4.1), which hold the edges of good tours far more often
 * than the nearest neighbours do.
 *
 * A short subgradient ascent sets the graph's node penalties. Each node then gets the edges with the least alpha.
 *
 * Departures from Helsgaun: the ascent takes tens of steps on a sparse graph. Between points, only the edges of that
 * sparse graph are ranked. The finished lists are sorted by penalised weight, not by alpha, so that a move can stop
 * scanning one where its gain runs out.
 */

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
} from "./candidate-list.js";
import { RowScan } from "./row-scan.js";

export interface AlphaSettings extends Schedule {
  /** How many candidates a node gets. */
  readonly width: number;
  readonly usesMoats: boolean;
}

/** The ascent runs on the edges of `sparse` and `tour`. This replaces the graph's penalties. */
export function alphaCandidates(
  graph: Graph,
  sparse: Candidates,
  tour: Int32Array,
  settings: AlphaSettings,
  budget: Budget,
) {
  const exact = new ExactWeights(graph, budget);
  const tree = new OneTree(graph, sparseEdges(graph, exact, sparse, tour, budget), budget);
  const { weight } = exact.ofTour(tour);
  const moats = settings.usesMoats ? new Moats(tree, budget) : undefined;
  Array.from(new SubgradientAscent(tree, moats).climb(settings, { weight, cutoff: weight }));
  const alpha = new AlphaNearness(tree, budget);
  const shift = tree.penalties[0]!;
  graph.setPenalties(tree.penalties, budget);

  const nearest = emptyCandidates(graph.size, settings.width, graph.directed);
  if (graph.isMatrix) rankAllEdges(graph, alpha, 2 * (graph.penalties[0]! - shift), nearest, budget);
  else rankTreeEdges(tree, alpha, nearest, budget);
  const weighed = emptyCandidates(graph.size, settings.width, graph.directed);
  reweigh(nearest.outgoing, weighed.outgoing, (owner, other) => graph.weight(owner, other), budget);
  if (graph.directed) reweigh(nearest.incoming, weighed.incoming, (owner, other) => graph.weight(other, owner), budget);
  return weighed;
}

const toKey = (alpha: number) => Math.min(alpha, END_OF_ROW - 1) | 0;

function rankTreeEdges(tree: OneTree, alpha: AlphaNearness, { outgoing, incoming }: Candidates, budget: Budget): void {
  const { count, from, to, forced } = tree.edges;
  for (let edge = 0; edge < count; edge++) {
    if (forced[edge] === 1) continue;
    // Keys are whole numbers, and the alphas of a dense instance differ by less than 1.
    const key = toKey(16 * (tree.keyOf(edge) - alpha.displacedBy(from[edge]!, to[edge]!)));
    offer(outgoing, from[edge]!, to[edge]!, key);
    offer(incoming, to[edge]!, from[edge]!, key);
    budget.spendOrThrow(8);
  }
}

/** The graph's penalties are the tree's plus a constant, so each weight exceeds the tree's key by `surcharge`. */
function rankAllEdges(
  graph: Graph,
  alpha: AlphaNearness,
  surcharge: number,
  nearest: Candidates,
  budget: Budget,
): void {
  const displaced = new Float64Array(graph.size);
  const keys = new Int32Array(graph.size);
  const scan = new RowScan(nearest, graph.size);
  for (let from = 0; from < graph.size; from++) {
    const weights = graph.rowOf(from);
    alpha.fillRow(from, displaced);
    fillKeys(keys, weights, displaced, surcharge);
    scan.offerRow(from, weights, keys);
    budget.spendOrThrow(2 * graph.size);
  }
}

function fillKeys(keys: Int32Array, weights: Int32Array, displaced: Float64Array, surcharge: number): void {
  for (let to = 0; to < keys.length; to++) keys[to] = toKey(weights[to]! - surcharge - displaced[to]!);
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
