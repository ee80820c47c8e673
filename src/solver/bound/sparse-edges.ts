import { type Candidates, candidateAt, isListed } from "../candidates/candidate-list.js";
import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";
import { EdgeList } from "./edge-list.js";
import type { ExactWeights } from "./exact-weights.js";
import { specialNodeOf } from "./one-tree.js";

/**
 * The special node's edges, the candidate edges, and those of a tour, which keep the graph connected. Each comes once.
 */
export function sparseEdges(graph: Graph, exact: ExactWeights, lists: Candidates, tour: Int32Array, budget: Budget) {
  const { outgoing, incoming } = lists;
  const { directed, size } = graph;
  const specialNode = specialNodeOf(graph);
  const edges = new EdgeList(size * (directed ? outgoing.stride : 2 + (outgoing.stride >> 2)));
  const add = (from: number, to: number) => edges.add(from, to, exact.of(from, to), graph.fixed.has(from, to));
  for (let node = 0; node < specialNode; node++) {
    add(specialNode, node);
    if (directed) add(node, specialNode);
    for (let i = 0; i < outgoing.counts[node]!; i++) {
      const to = candidateAt(outgoing, node, i);
      if (to !== specialNode && (directed || node < to || !isListed(outgoing, to, node))) add(node, to);
    }
    for (let i = 0; directed && i < incoming.counts[node]!; i++) {
      const from = candidateAt(incoming, node, i);
      if (from !== specialNode && !isListed(outgoing, from, node)) add(from, node);
    }
    budget.spendOrThrow(2 * outgoing.stride);
  }
  for (let i = 0, from = tour[size - 1]!; i < size; from = tour[i++]!) {
    const to = tour[i]!;
    if (from !== specialNode && to !== specialNode && !isListed(outgoing, from, to) && !isListed(incoming, to, from))
      add(from, to);
    budget.spendOrThrow(4);
  }
  return edges;
}
