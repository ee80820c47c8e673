import { NONE } from "../../problem/chains.js";
import type { Budget } from "../budget.js";
import { identityOrder } from "../orders.js";
import type { Graph } from "./graph.js";
import { type Neighbours, neighboursByRank, neighboursInSpace } from "./neighbours.js";
import { Shortlist } from "./shortlist.js";

/** Ends a row. No gain is this large, so a scan for light legs needs no other test. */
export const END_OF_ROW = 2 ** 31 - 1;

/** For each node, the few others that a move may join it to. */
export interface CandidateList {
  /** A node's row begins at node x stride. */
  readonly stride: number;
  /** Pairs of a weight and a node, lightest first, then END_OF_ROW. */
  readonly entries: Int32Array;
  readonly counts: Uint8Array;
}

export interface Candidates {
  readonly outgoing: CandidateList;
  /** The same list as `outgoing` where the graph is undirected. */
  readonly incoming: CandidateList;
}

/** Neighbours from every side bridge clusters. A table has no sides, and gets as many more of its nearest. */
const PER_QUADRANT = 2;

type Weigh = (owner: number, other: number) => number;

export function findCandidates(graph: Graph, count: number, budget: Budget): Candidates {
  const stops = identityOrder(graph.stopCount);
  const leaving: Weigh = (owner, other) => graph.weight(owner, other);
  if (!graph.directed) {
    const neighbours = graph.isTable
      ? neighboursByRank(stops, stops, { count: count + 4 * PER_QUADRANT, rank: leaving }, budget)
      : neighboursInSpace(graph, stops, { count, perQuadrant: PER_QUADRANT }, budget);
    const list = toList(graph, neighbours, leaving, graph.problem.open && graph.required.canEnter(graph.gap), budget);
    return { outgoing: list, incoming: list };
  }
  const entering: Weigh = (owner, other) => graph.weight(other, owner);
  const directedList = (weigh: Weigh, gapIsFree: boolean) => {
    const rank = lessUnavoidable(weigh, graph.stopCount, budget);
    return toList(
      graph,
      neighboursByRank(stops, stops, { count: count + 4 * PER_QUADRANT, rank }, budget),
      weigh,
      gapIsFree,
      budget,
    );
  };
  return {
    outgoing: directedList(leaving, graph.problem.open && graph.required.canEnter(graph.gap)),
    incoming: directedList(entering, graph.problem.open && graph.required.canLeave(graph.gap)),
  };
}

/** Some stops are dear to reach from anywhere. Ranking by what a leg adds to that keeps them on the lists. */
function lessUnavoidable(weigh: Weigh, stopCount: number, budget: Budget): Weigh {
  const unavoidable = new Int32Array(stopCount).fill(END_OF_ROW);
  for (let owner = 0; owner < stopCount; owner++) {
    for (let other = 0; other < stopCount; other++) {
      if (other !== owner) unavoidable[other] = Math.min(unavoidable[other]!, weigh(owner, other));
    }
    budget.spendOrThrow(stopCount);
  }
  return (owner, other) => weigh(owner, other) - unavoidable[other]!;
}

/** Where the route has a free end, any stop may become it, so the gap is on every list. */
function toList(graph: Graph, found: Neighbours, weigh: Weigh, gapIsFree: boolean, budget: Budget): CandidateList {
  const { owners, width, rows } = found;
  const stride = 2 * (width + 1) + 1;
  const entries = new Int32Array(graph.size * stride).fill(END_OF_ROW);
  const counts = new Uint8Array(graph.size);
  const sorted = new Shortlist(width + 1);
  for (let row = 0; row < owners.length; row++) {
    const owner = owners[row]!;
    sorted.clear(width + 1);
    for (let i = 0; i <= width; i++) {
      const other = i < width ? rows[row * width + i]! : gapIsFree ? graph.gap : NONE;
      const weight = other === NONE ? -1 : weigh(owner, other);
      // A required leg is in every tour already.
      if (weight >= 0) sorted.offer(other, weight);
    }
    for (let i = 0; i < sorted.length; i++) {
      entries[owner * stride + 2 * i] = sorted.keys[i]!;
      entries[owner * stride + 2 * i + 1] = sorted.items[i]!;
    }
    counts[owner] = sorted.length;
    budget.spendOrThrow(2 * width);
  }
  return { stride, entries, counts };
}
