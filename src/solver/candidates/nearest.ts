/** Candidate lists by distance: nearest neighbours, quadrant neighbours, or Delaunay neighbours. */

import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { identityOrder } from "../core/orders.js";
import { Triangulation } from "../geometry/delaunay.js";
import type { Graph } from "../graph/graph.js";
import {
  type CandidateList,
  type Candidates,
  candidateAt,
  emptyCandidates,
  isListed,
  offer,
} from "./candidate-list.js";
import { neighboursInSpace } from "./neighbours.js";
import { RowScan } from "./row-scan.js";

/**
 * The nearest in each quadrant bridge clusters. A matrix has no quadrants, and gets as many more nearest neighbours.
 */
const PER_QUADRANT = 2;
/** Few points have more neighbours in a triangulation. */
const TRIANGLE_WIDTH = 8;
const SECOND_NEIGHBOURS = 2;

/** Each node's `count` nearest, and up to eight more that bridge clusters. */
export function nearestCandidates(graph: Graph, count: number, budget: Budget): Candidates {
  const candidates = emptyCandidates(graph.size, count + 4 * PER_QUADRANT, graph.directed);
  if (graph.isMatrix) {
    const scan = new RowScan(candidates, graph.stopCount);
    for (let from = 0; from < graph.stopCount; from++) {
      const weights = graph.rowOf(from);
      scan.offerRow(from, weights, weights);
      budget.spendOrThrow(graph.stopCount);
    }
    return withDummy(graph, candidates);
  }
  const nodes = identityOrder(graph.stopCount);
  const { owners, width, rows } = neighboursInSpace(graph, nodes, { count, perQuadrant: PER_QUADRANT }, budget);
  for (let at = 0; at < rows.length; at++) {
    const owner = owners[(at / width) | 0]!;
    if (rows[at] !== NONE) offerNeighbour(graph, candidates, owner, rows[at]!);
    budget.spendOrThrow(2);
  }
  return withDummy(graph, candidates);
}

/** Good lists in the least time: Delaunay neighbours in a plane or on a sphere, and a few nearest neighbours elsewhere. */
export function quickCandidates(graph: Graph, budget: Budget): Candidates {
  if (!graph.isSurface) return nearestCandidates(graph, graph.isMatrix ? 2 : 5, budget);
  const edges = new Triangulation(graph.plane, budget).edges();
  const candidates = emptyCandidates(graph.size, TRIANGLE_WIDTH, graph.directed);
  for (let at = 0; at < edges.length; at += 2) {
    offerEdge(graph, candidates, edges[at]!, edges[at + 1]!);
    if (graph.directed) offerEdge(graph, candidates, edges[at + 1]!, edges[at]!);
    budget.spendOrThrow(4);
  }
  return withDummy(graph, candidates);
}

/** Adds to undirected Delaunay lists the nearest few of each node's neighbours' neighbours. Others stay as they are. */
export function withSecondNeighbours(graph: Graph, quick: Candidates, budget: Budget, extra = 0): Candidates {
  if (!graph.isSurface || graph.directed) return quick;
  const list = quick.outgoing;
  const wider = emptyCandidates(graph.size, TRIANGLE_WIDTH + SECOND_NEIGHBOURS + extra, false);
  const second = emptyCandidates(1, SECOND_NEIGHBOURS + extra, false).outgoing;
  const seenBy = new Int32Array(graph.size).fill(NONE);
  for (let owner = 0; owner < graph.stopCount; owner++) {
    const count = list.counts[owner]!;
    seenBy[owner] = owner;
    second.counts[0] = 0;
    for (let i = 0; i < count; i++) {
      const other = candidateAt(list, owner, i);
      seenBy[other] = owner;
      offer(wider.outgoing, owner, other, graph.weight(owner, other));
    }
    for (let i = 0; i < count; i++) {
      const between = candidateAt(list, owner, i);
      for (let j = 0; j < list.counts[between]!; j++) {
        const other = candidateAt(list, between, j);
        const weight = seenBy[other] === owner ? -1 : graph.weight(owner, other);
        seenBy[other] = owner;
        if (weight >= 0) offer(second, 0, other, weight);
      }
    }
    for (let i = 0; i < second.counts[0]!; i++) {
      offer(wider.outgoing, owner, candidateAt(second, 0, i), second.entries[2 * i]!);
    }
    budget.spendOrThrow(count * count);
  }
  return wider;
}

/** To the lists of both ends. A fixed edge, whose weight is negative, is in every tour already. */
function offerEdge(graph: Graph, { outgoing, incoming }: Candidates, from: number, to: number): void {
  const weight = graph.weight(from, to);
  if (weight < 0) return;
  offer(outgoing, from, to, weight);
  offer(incoming, to, from, weight);
}

/** To the lists of `owner` alone. */
function offerNeighbour(graph: Graph, { outgoing, incoming }: Candidates, owner: number, neighbour: number): void {
  const leaving = graph.weight(owner, neighbour);
  if (leaving >= 0) offer(outgoing, owner, neighbour, leaving);
  if (!graph.directed) return;
  const entering = graph.weight(neighbour, owner);
  if (entering >= 0) offer(incoming, owner, neighbour, entering);
}

/** Where an open route has a free end, any node may become it, so the dummy node is offered to every list. */
function withDummy(graph: Graph, candidates: Candidates): Candidates {
  const { dummy, fixed } = graph;
  if (dummy === NONE) return candidates;
  const offerDummy = (list: CandidateList, node: number, weight: number) => {
    if (weight >= 0 && !isListed(list, node, dummy)) offer(list, node, dummy, weight);
  };
  for (let node = 0; node < graph.stopCount; node++) {
    if (fixed.canEnter(dummy)) offerDummy(candidates.outgoing, node, graph.weight(node, dummy));
    if (fixed.canLeave(dummy)) offerDummy(candidates.incoming, node, graph.weight(dummy, node));
  }
  return candidates;
}
