import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { DisjointSets } from "../core/disjoint-sets.js";
import { sortedIndicesOfFloats } from "../core/sorting.js";
import { type OneTree, specialNodeOf } from "./one-tree.js";

/**
 * The alpha-nearness of an edge is how much heavier the minimum 1-tree gets if it must hold that edge (Helsgaun 2000,
 * section 4.1). The edge displaces the heaviest one on the tree's path between its ends.
 *
 * Helsgaun finds those maxima in quadratic time for all pairs. This merges the tree's edges lightest first, by size and
 * without path compression. That gives a forest of logarithmic depth with the same maxima, for any one pair.
 */
export class AlphaNearness {
  private readonly specialNode: number;
  private readonly parents: Int32Array;
  /** The key of the edge by which a node's component joined its parent's. It never falls on the way to the root. */
  private readonly keys: Float64Array;
  /** The nodes in the order in which they got a parent, and so each before its parent. */
  private readonly joined: Int32Array;
  private readonly displacedOut: number;
  private readonly displacedIn: number;
  private readonly visitedFrom: Int32Array;

  /** For the tree as it was last built. */
  constructor(tree: OneTree, budget: Budget) {
    const { edges, treeEdges, graph } = tree;
    this.specialNode = specialNodeOf(graph);
    this.displacedOut = tree.keyOf(treeEdges[graph.directed ? 0 : 1]!);
    this.displacedIn = tree.keyOf(treeEdges[1]!);
    this.parents = new Int32Array(this.specialNode).fill(NONE);
    this.keys = new Float64Array(this.specialNode).fill(Infinity);
    this.joined = new Int32Array(this.specialNode - 1);
    this.visitedFrom = new Int32Array(this.specialNode).fill(NONE);

    const treeKeys = new Float64Array(this.specialNode - 1);
    for (let i = 0; i < treeKeys.length; i++) treeKeys[i] = tree.keyOf(treeEdges[i + 2]!);
    const components = new DisjointSets(this.specialNode);
    const sizes = new Int32Array(this.specialNode).fill(1);
    const lightestFirst = sortedIndicesOfFloats(treeKeys, budget);
    for (let i = 0; i < lightestFirst.length; i++) {
      const edge = treeEdges[lightestFirst[i]! + 2]!;
      const one = components.find(edges.from[edge]!);
      const other = components.find(edges.to[edge]!);
      const smaller = sizes[one]! < sizes[other]! ? one : other;
      const larger = one + other - smaller;
      components.link(smaller, larger);
      this.parents[smaller] = larger;
      sizes[larger]! += sizes[smaller]!;
      this.keys[smaller] = treeKeys[lightestFirst[i]!]!;
      this.joined[i] = smaller;
      budget.spendOrThrow(8);
    }
  }

  /** The key of the tree edge that this edge would displace. Its alpha is its own key less that. */
  displacedBy(from: number, to: number): number {
    if (from === this.specialNode) return this.displacedOut;
    if (to === this.specialNode) return this.displacedIn;
    const { parents, keys } = this;
    let heaviest = -Infinity;
    for (let one = from, other = to; one !== other; ) {
      heaviest = Math.min(keys[one]!, keys[other]!);
      if (keys[one] === heaviest) one = parents[one]!;
      else other = parents[other]!;
    }
    return heaviest;
  }

  /** `displacedBy` for every edge from one node, in linear time. */
  fillRow(from: number, row: Float64Array): void {
    const { parents, keys, joined, visitedFrom, specialNode } = this;
    if (from === specialNode) {
      row.fill(this.displacedOut);
      return;
    }
    row[specialNode] = this.displacedIn;
    for (let node = from, heaviest = -Infinity; node !== NONE; heaviest = keys[node]!, node = parents[node]!) {
      row[node] = heaviest;
      visitedFrom[node] = from;
    }
    for (let i = joined.length - 1; i >= 0; i--) {
      const node = joined[i]!;
      if (visitedFrom[node] === from) continue;
      row[node] = Math.max(row[parents[node]!]!, keys[node]!);
    }
  }
}
