/**
 * The greedy edge heuristic: take the lightest edge that gives no node a third edge and closes no subtour.
 *
 * The edges taken always form disjoint paths, which include the fixed edges. Unlike the textbook heuristic (see
 * paper/construct/merge-paths.ts), it looks only at candidate edges, and then at each path end's nearest other ends.
 */

import { type Chains, NONE } from "../../problem/chains.js";
import type { CandidateList } from "../candidates/candidate-list.js";
import { neighboursByRank, neighboursInSpace } from "../candidates/neighbours.js";
import type { Budget } from "../core/budget.js";
import { identityOrder } from "../core/orders.js";
import type { Random } from "../core/random.js";
import { sortedIndices } from "../core/sorting.js";
import type { Graph } from "../graph/graph.js";

const NEIGHBOURS_PER_END = 5;
/** A round usually joins most of the paths left. Where ties defeat that, the rest are joined as they come. */
const MOST_ROUNDS = 12;
/** Noise adds up to this many times an edge's weight. The long edges get more, or all noisy tours would share them. */
const NOISE = 1.5;
const NOISE_BETWEEN_ENDS = 5;

/** With `random`, the weights get noise, so that each call gives a different tour. */
export function greedyTour(graph: Graph, candidates: CandidateList, budget: Budget, random?: Random): Int32Array {
  const chains = graph.fixed.clone();
  const edges = candidateEdges(graph, candidates, budget);
  const weights = weigh(graph, edges, budget);
  if (random !== undefined) addNoise(weights, random, NOISE);
  joinLightestFirst(chains, edges, weights, budget);
  for (let round = 0; round < MOST_ROUNDS && chains.pathCount > 1; round++) {
    const before = chains.pathCount;
    const between = edgesBetweenEnds(graph, chains, budget);
    const betweenWeights = weigh(graph, between, budget);
    if (random !== undefined) addNoise(betweenWeights, random, NOISE_BETWEEN_ENDS);
    joinLightestFirst(chains, between, betweenWeights, budget);
    if (chains.pathCount === before) break;
  }
  return chains.arrange(identityOrder(graph.size));
}

/** Returns pairs of nodes. Edges to the dummy node are left out: being free, they would all be taken first. */
function candidateEdges(graph: Graph, { stride, entries, counts }: CandidateList, budget: Budget): Int32Array {
  const edges = new Int32Array(2 * NEIGHBOURS_PER_END * graph.stopCount);
  let length = 0;
  for (let from = 0; from < graph.stopCount; from++) {
    for (let i = 0; i < Math.min(counts[from]!, NEIGHBOURS_PER_END); i++) {
      const to = entries[from * stride + 2 * i + 1]!;
      if (to === graph.dummy) continue;
      edges[length++] = from;
      edges[length++] = to;
    }
    budget.spendOrThrow(NEIGHBOURS_PER_END);
  }
  return edges.subarray(0, length);
}

function edgesBetweenEnds(graph: Graph, chains: Chains, budget: Budget): Int32Array {
  const tails = freeEnds(chains, graph.stopCount, true);
  const count = NEIGHBOURS_PER_END;
  const { owners, width, rows } = graph.isMatrix
    ? neighboursByRank(
        tails,
        freeEnds(chains, graph.stopCount, false),
        { count, rank: (from, to) => graph.weight(from, to) },
        budget,
      )
    : neighboursInSpace(graph, tails, { count, perQuadrant: 0 }, budget);
  const edges = new Int32Array(2 * rows.length);
  let length = 0;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] === NONE) continue;
    edges[length++] = owners[(i / width) | 0]!;
    edges[length++] = rows[i]!;
  }
  return edges.subarray(0, length);
}

/** The nodes that an edge may still leave, or enter. */
function freeEnds(chains: Chains, nodeCount: number, isLeaving: boolean): Int32Array {
  const ends = new Int32Array(Math.min(nodeCount, 2 * chains.pathCount));
  let count = 0;
  for (let node = 0; node < nodeCount; node++) {
    if (isLeaving ? chains.canLeave(node) : chains.canEnter(node)) ends[count++] = node;
  }
  return ends.subarray(0, count);
}

function weigh(graph: Graph, edges: Int32Array, budget: Budget): Int32Array {
  const weights = new Int32Array(edges.length / 2);
  for (let edge = 0; edge < weights.length; edge++) {
    weights[edge] = graph.weight(edges[2 * edge]!, edges[2 * edge + 1]!);
    budget.spendOrThrow(1);
  }
  return weights;
}

function addNoise(weights: Int32Array, random: Random, noise: number): void {
  let least = weights[0] ?? 0;
  for (let edge = 0; edge < weights.length; edge++) least = Math.min(least, weights[edge]!);
  for (let edge = 0; edge < weights.length; edge++)
    weights[edge] = (weights[edge]! - least + 1) * (1 + noise * random.fraction());
}

function joinLightestFirst(chains: Chains, edges: Int32Array, weights: Int32Array, budget: Budget): void {
  const lightestFirst = sortedIndices(weights, budget);
  for (let i = 0; i < lightestFirst.length; i++) {
    const edge = lightestFirst[i]!;
    chains.join(edges[2 * edge]!, edges[2 * edge + 1]!);
    budget.spendOrThrow(1);
  }
}
