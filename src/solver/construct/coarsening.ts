/** Thins a graph where its nodes lie closest together, and puts the missing nodes back into a tour of the rest. */

import { NONE } from "../../problem/chains.js";
import { costsAmong } from "../../problem/costs.js";
import type { Leg, Problem } from "../../problem/problem.js";
import { type CandidateList, type Candidates, candidateAt } from "../candidates/candidate-list.js";
import type { Budget } from "../core/budget.js";
import type { Random } from "../core/random.js";
import { sortedIndices } from "../core/sorting.js";
import type { Graph } from "../graph/graph.js";

/** A node is merged only into one of its nearest few. */
const NEAREST = 4;

export interface Coarsening {
  /** The smaller problem. Its stop i is the node `kept[i]`. */
  readonly problem: Problem;
  readonly kept: Int32Array;
  /** The other nodes, in the order in which they went. */
  readonly dropped: Int32Array;
  /** For each dropped node, the near one that stayed in its place. */
  readonly standIns: Int32Array;
}

/** Drops one end of the shortest edges, until about `share` of the nodes are left. The ends of fixed edges stay. */
export function coarsen(graph: Graph, list: CandidateList, share: number, budget: Budget): Coarsening {
  const { stopCount, fixed } = graph;
  const { edges, lengths } = shortEdges(graph, list, budget);
  const standIns = new Int32Array(stopCount).fill(NONE);
  const dropped = new Int32Array(Math.floor((1 - share) * stopCount));
  const shortestFirst = sortedIndices(lengths, budget);
  const isFree = (node: number) => fixed.farEndOf(node) === node && fixed.canEnter(node) && fixed.canLeave(node);
  let count = 0;
  for (let at = 0; at < shortestFirst.length && count < dropped.length; at++) {
    const one = edges[2 * shortestFirst[at]!]!;
    const other = edges[2 * shortestFirst[at]! + 1]!;
    if (standIns[one] !== NONE || standIns[other] !== NONE || !isFree(other)) continue;
    standIns[other] = one;
    dropped[count++] = other;
  }
  budget.spendOrThrow(shortestFirst.length);
  const kept = new Int32Array(stopCount - count);
  for (let node = 0, at = 0; node < stopCount; node++) if (standIns[node] === NONE) kept[at++] = node;
  return { problem: problemAmong(graph, kept), kept, dropped: dropped.subarray(0, count), standIns };
}

function shortEdges(graph: Graph, list: CandidateList, budget: Budget) {
  const edges = new Int32Array(2 * NEAREST * graph.stopCount);
  const lengths = new Int32Array(NEAREST * graph.stopCount);
  const { offset, factor } = graph.scale;
  let count = 0;
  for (let from = 0; from < graph.stopCount; from++) {
    for (let i = 0; i < Math.min(NEAREST, list.counts[from]!); i++) {
      const to = candidateAt(list, from, i);
      if (to === graph.dummy) continue;
      edges[2 * count] = from;
      edges[2 * count + 1] = to;
      // Nodes are close only if they are close both ways, and a directed graph's penalties hide how close.
      const thereAndBack = graph.directed
        ? (graph.trueCost(from, to) + graph.trueCost(to, from) - 2 * offset) * factor
        : 0;
      lengths[count++] = graph.directed ? Math.min(thereAndBack, 2 ** 30) : list.entries[from * list.stride + 2 * i]!;
    }
    budget.spendOrThrow(NEAREST);
  }
  return { edges, lengths: lengths.subarray(0, count) };
}

function problemAmong({ problem, stopOf }: Graph, nodes: Int32Array): Problem {
  const stops = nodes.map((node) => stopOf[node]!);
  const places = new Int32Array(problem.size).fill(NONE);
  for (let place = 0; place < stops.length; place++) places[stops[place]!] = place;
  const placeOf = (stop: number | undefined) =>
    stop === undefined || places[stop] === NONE ? undefined : places[stop];
  return {
    ...problem,
    ids: [],
    size: stops.length,
    costs: costsAmong(problem.costs, stops),
    start: placeOf(problem.start),
    end: placeOf(problem.end),
    prefix: problem.prefix.length > 1 ? problem.prefix.map((stop) => places[stop]!) : [],
    fixedEdges: problem.fixedEdges.map(([from, to]): Leg => [places[from]!, places[to]!]),
  };
}

/**
 * Completes a tour of the kept nodes and the dummy node. Each other goes where it adds least, beside a candidate. The last
 * to be dropped is the first, unless `random` shuffles them.
 */
export function expand(
  graph: Graph,
  { outgoing, incoming }: Candidates,
  { dropped, standIns }: Coarsening,
  order: Int32Array,
  budget: Budget,
  random?: Random,
): Int32Array {
  const next = new Int32Array(graph.size).fill(NONE);
  const previous = new Int32Array(graph.size);
  for (let at = 0, from = order[order.length - 1]!; at < order.length; from = order[at++]!) {
    next[from] = order[at]!;
    previous[order[at]!] = from;
  }
  const addedAfter = (from: number, node: number) =>
    graph.weight(from, node) + graph.weight(node, next[from]!) - graph.weight(from, next[from]!);
  const missing = dropped.toReversed();
  random?.shuffle(missing);
  for (let at = 0; at < missing.length; at++) {
    const node = missing[at]!;
    let best = standIns[node]!;
    while (next[best] === NONE) best = standIns[best]!;
    let least = addedAfter(best, node);
    for (let i = 0; i < incoming.counts[node]!; i++) {
      const from = candidateAt(incoming, node, i);
      const added = next[from] === NONE ? least : addedAfter(from, node);
      if (added < least) [best, least] = [from, added];
    }
    for (let i = 0; i < outgoing.counts[node]!; i++) {
      const to = candidateAt(outgoing, node, i);
      const added = next[to] === NONE ? least : addedAfter(previous[to]!, node);
      if (added < least) [best, least] = [previous[to]!, added];
    }
    next[node] = next[best]!;
    previous[node] = best;
    previous[next[best]!] = node;
    next[best] = node;
    budget.spendOrThrow(30);
  }
  const expanded = new Int32Array(graph.size);
  for (let at = 0, node = order[0]!; at < graph.size; at++, node = next[node]!) expanded[at] = node;
  return graph.fixed.arrange(expanded);
}
