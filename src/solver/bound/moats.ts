import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { DisjointSets } from "../core/disjoint-sets.js";
import { sortedIndicesOfFloats } from "../core/sorting.js";
import type { OneTree } from "./one-tree.js";

/**
 * Each node's moat is widened by this share of the median edge, so that coincident nodes can get different penalties.
 */
const LEAST_WIDTH = 0.5;

/**
 * The nested clusters of a spanning tree (single linkage), each with its moat: the width of the empty space around it.
 *
 * A cluster with too few tree edges leaving it needs all its penalties moved together, by about that width. An ascent
 * that moves nodes one by one would take thousands of steps to get there.
 */
export class Moats {
  /** The nodes are the first clusters, and each cluster comes before the one that holds it. */
  private readonly parents: Int32Array;
  private readonly widths: Float64Array;
  private readonly sums: Float64Array;
  private readonly size: number;

  constructor(tree: OneTree, budget: Budget) {
    tree.build();
    const { edges, graph } = tree;
    const treeEdges = tree.treeEdges.subarray(2);
    this.size = graph.size;
    const count = graph.size + treeEdges.length;
    this.parents = new Int32Array(count).fill(NONE);
    this.widths = new Float64Array(count);
    this.sums = new Float64Array(count);

    const lengths = new Float64Array(treeEdges.length).map((_, i) =>
      edges.forced[treeEdges[i]!] ? 0 : edges.weights[treeEdges[i]!]!,
    );
    const shortestFirst = sortedIndicesOfFloats(lengths, budget);
    const merged = new DisjointSets(count);
    const join = (node: number, cluster: number) => {
      const root = merged.find(node);
      merged.link(root, cluster);
      this.parents[root] = cluster;
      const inner = root < graph.size ? 0 : lengths[shortestFirst[root - graph.size]!]!;
      this.widths[root] = lengths[shortestFirst[cluster - graph.size]!]! - inner;
    };
    for (let i = 0; i < treeEdges.length; i++) {
      const edge = treeEdges[shortestFirst[i]!]!;
      join(edges.from[edge]!, graph.size + i);
      join(edges.to[edge]!, graph.size + i);
      budget.spendOrThrow(8);
    }
    const least = Math.max(LEAST_WIDTH * lengths[shortestFirst[treeEdges.length >> 1]!]!, 1);
    for (let node = 0; node < graph.size; node++) this.widths[node]! += least;
  }

  /**
   * Adds to `direction`, for each port, the subgradient of every cluster that holds it times that cluster's width.
   * Returns how steeply the tree's value rises along what was added.
   */
  steer(subgradient: Int32Array, direction: Float64Array): number {
    let slope = 0;
    for (let first = 0; first < subgradient.length; first += this.size)
      slope += this.spread(subgradient, first, direction);
    return slope;
  }

  /** Does so for the ports from `first` on, one per node. */
  private spread(subgradient: Int32Array, first: number, direction: Float64Array): number {
    const { parents, widths, sums, size } = this;
    let slope = 0;
    for (let node = 0; node < size; node++) sums[node] = subgradient[first + node]!;
    sums.fill(0, size);
    for (let cluster = 0; cluster < sums.length; cluster++) {
      const sum = sums[cluster]!;
      slope += widths[cluster]! * sum * sum;
      if (parents[cluster] !== NONE) sums[parents[cluster]!]! += sum;
    }
    for (let cluster = sums.length - 1; cluster >= 0; cluster--) {
      sums[cluster] = widths[cluster]! * sums[cluster]! + (parents[cluster] === NONE ? 0 : sums[parents[cluster]!]!);
    }
    for (let node = 0; node < size; node++) direction[first + node]! += sums[node]!;
    return slope;
  }
}
