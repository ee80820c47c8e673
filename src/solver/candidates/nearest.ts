import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { identityOrder } from "../core/orders.js";
import { Triangulation } from "../geometry/delaunay.js";
import type { Graph } from "../graph/graph.js";
import {
  barOf,
  type CandidateList,
  type Candidates,
  candidateAt,
  END_OF_ROW,
  emptyCandidates,
  isListed,
  offer,
} from "./candidate-list.js";
import { neighboursInSpace } from "./neighbours.js";

/** Neighbours from every side bridge clusters. A table has no sides, and gets as many more of its nearest. */
const PER_QUADRANT = 2;
/** Few points have more neighbours in a triangulation. */
const TRIANGLE_WIDTH = 8;
const SECOND_NEIGHBOURS = 2;

/** Each node's `count` nearest, and up to eight more that bridge clusters. */
export function nearestCandidates(graph: Graph, count: number, budget: Budget): Candidates {
  const candidates = emptyCandidates(graph.size, count + 4 * PER_QUADRANT, graph.directed);
  if (graph.isTable) {
    const barsIn = new Int32Array(graph.stopCount).fill(graph.directed ? END_OF_ROW : 0);
    for (let from = 0; from < graph.stopCount; from++) {
      offerRow(graph.rowOf(from), candidates, from, barsIn);
      budget.spendOrThrow(graph.stopCount);
    }
    return withGap(graph, candidates);
  }
  const stops = identityOrder(graph.stopCount);
  const { owners, width, rows } = neighboursInSpace(graph, stops, { count, perQuadrant: PER_QUADRANT }, budget);
  for (let at = 0; at < rows.length; at++) {
    const owner = owners[(at / width) | 0]!;
    const weight = rows[at] === NONE ? -1 : graph.weight(owner, rows[at]!);
    // A required leg is in every tour already.
    if (weight >= 0) offer(candidates.outgoing, owner, rows[at]!, weight);
    budget.spendOrThrow(2);
  }
  return withGap(graph, candidates);
}

/** Good lists in the least time. */
export function quickCandidates(graph: Graph, budget: Budget): Candidates {
  if (!graph.isFlat) return nearestCandidates(graph, graph.isTable ? 2 : 5, budget);
  const legs = new Triangulation(graph.points, budget).legs();
  const candidates = emptyCandidates(graph.size, TRIANGLE_WIDTH, false);
  for (let at = 0; at < legs.length; at += 2) {
    offerLeg(candidates, legs[at]!, legs[at + 1]!, graph.weight(legs[at]!, legs[at + 1]!));
    budget.spendOrThrow(4);
  }
  return withGap(graph, candidates);
}

/** Adds what a triangulation's lists lack: the nearest among each node's candidates' candidates. */
export function widened(graph: Graph, quick: Candidates, budget: Budget, extra = 0): Candidates {
  if (!graph.isFlat) return quick;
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

function offerLeg({ outgoing, incoming }: Candidates, from: number, to: number, weight: number): void {
  if (weight < 0) return;
  offer(outgoing, from, to, weight);
  offer(incoming, to, from, weight);
}

/** `barsIn` holds the bars of the incoming lists side by side, which the cache prefers. */
function offerRow(row: Int32Array, { outgoing, incoming }: Candidates, from: number, barsIn: Int32Array): void {
  const stopCount = barsIn.length;
  let bar = barOf(outgoing, from);
  // Each row starts elsewhere, so that ties do not all go to the same few nodes.
  for (let i = 1; i < stopCount; i++) {
    const to = from + i < stopCount ? from + i : from + i - stopCount;
    const weight = row[to]!;
    if (weight < 0) continue;
    if (weight < bar) {
      offer(outgoing, from, to, weight);
      bar = barOf(outgoing, from);
    }
    if (weight < barsIn[to]!) {
      offer(incoming, to, from, weight);
      barsIn[to] = barOf(incoming, to);
    }
  }
}

/** Where the route has a free end, any stop may become it, so the gap is offered to every list. */
function withGap(graph: Graph, candidates: Candidates): Candidates {
  const { gap, required } = graph;
  if (gap === NONE) return candidates;
  const offerGap = (list: CandidateList, stop: number, weight: number) => {
    if (weight >= 0 && !isListed(list, stop, gap)) offer(list, stop, gap, weight);
  };
  for (let stop = 0; stop < graph.stopCount; stop++) {
    if (required.canEnter(gap)) offerGap(candidates.outgoing, stop, graph.weight(stop, gap));
    if (required.canLeave(gap)) offerGap(candidates.incoming, stop, graph.weight(gap, stop));
  }
  return candidates;
}
