/**
 * The minimum 1-tree under node penalties (Held and Karp 1970, as described in Helsgaun 2000, section 4.1).
 *
 * A 1-tree is a spanning tree of all nodes but a special one, plus two edges at that node. Every tour is a 1-tree, so
 * the minimum one, less the penalties that every tour pays, is a lower bound. That holds for the tours within the
 * tree's edge list; complete-graph.ts makes it hold for all.
 *
 * Departures: the special node is always the last. The tree is built by Borůvka's method on a sparse edge list. In a
 * directed graph it ignores direction, but the special node gets one edge in and one out, and every node has one
 * penalty for leaving and one for entering (its two ports; see graph.ts).
 */

import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { DisjointSets } from "../core/disjoint-sets.js";
import type { Graph } from "../graph/graph.js";
import type { EdgeList } from "./edge-list.js";

/** The key of an edge that the tree must hold. It is below every other key. */
export const FORCED = -1e18;
const EDGES_PER_POLL = 8192;

/** On an open route this is the dummy node, which is near everything anyway. */
export const specialNodeOf = (graph: Graph) => graph.size - 1;

export class OneTree {
  readonly penalties: Float64Array;
  /** For each port, its degree in the tree less its degree in a tour. All zeros mean that the tree is a tour. */
  readonly subgradient: Int32Array;
  /**
   * The special node's two edges, then the spanning tree's. Of the two, the first is the lighter or the outgoing one.
   */
  readonly treeEdges: Int32Array;
  private chosenCount = 0;
  private readonly specialNode: number;
  /** The edges that still join two components, as triples: the two components, and the edge. */
  private live = new Int32Array(0);
  private liveKeys = new Float64Array(0);
  private liveCount = 0;
  /** For each component, the place in `live` of its lightest edge, and that edge's key. */
  private readonly lightest: Int32Array;
  private readonly lightestKeys: Float64Array;
  private readonly merged: DisjointSets;
  private readonly labels: Int32Array;
  private readonly specialKeys = new Float64Array(2);

  constructor(
    readonly graph: Graph,
    /** The edges that the tree may use. */
    readonly edges: EdgeList,
    private readonly budget: Budget,
  ) {
    this.penalties = graph.penalties;
    this.subgradient = new Int32Array(this.penalties.length);
    this.treeEdges = new Int32Array(graph.size);
    this.specialNode = specialNodeOf(graph);
    this.lightest = new Int32Array(graph.size);
    this.lightestKeys = new Float64Array(graph.size);
    this.merged = new DisjointSets(graph.size);
    this.labels = new Int32Array(graph.size);
  }

  /** The edge's penalised weight, or FORCED. */
  keyOf(edge: number): number {
    const { edges } = this;
    return edges.forced[edge] === 1
      ? FORCED
      : edges.weights[edge]! + this.penaltyOf(edges.from[edge]!, edges.to[edge]!);
  }

  penaltyOf(from: number, to: number): number {
    return this.penalties[from]! + this.penalties[to + this.graph.entryOffset]!;
  }

  /** Returns the tree's bound, lowered by what rounding may have added, or Infinity if the edges do not connect. */
  build(): number {
    const { edges, budget } = this;
    if (this.liveKeys.length < edges.count) {
      this.live = new Int32Array(3 * edges.from.length);
      this.liveKeys = new Float64Array(edges.from.length);
    }
    this.treeEdges.fill(NONE, 0, 2);
    this.specialKeys.fill(Infinity);
    this.chosenCount = 2;
    this.beginRound(this.specialNode);
    for (let first = 0; first < edges.count; first += EDGES_PER_POLL) {
      const end = Math.min(edges.count, first + EDGES_PER_POLL);
      this.gather(first, end);
      budget.spendOrThrow(end - first);
    }
    if (this.treeEdges[0] === NONE || this.treeEdges[1] === NONE) return Infinity;
    for (let components = this.specialNode; components > 1; ) {
      if (!this.joinLightest(components)) return Infinity;
      components = this.relabel(components);
      const count = this.liveCount;
      this.beginRound(components);
      for (let first = 0; components > 1 && first < count; first += EDGES_PER_POLL) {
        const end = Math.min(count, first + EDGES_PER_POLL);
        this.contract(first, end);
        budget.spendOrThrow(end - first);
      }
    }
    return this.value();
  }

  private beginRound(components: number): void {
    this.lightestKeys.fill(Infinity, 0, components);
    this.liveCount = 0;
  }

  private gather(first: number, end: number): void {
    const { specialNode } = this;
    const { from, to } = this.edges;
    for (let edge = first; edge < end; edge++) {
      if (from[edge] === specialNode || to[edge] === specialNode) this.offerToSpecialNode(edge, this.keyOf(edge));
      else this.keep(from[edge]!, to[edge]!, edge, this.keyOf(edge));
    }
  }

  private offerToSpecialNode(edge: number, key: number): void {
    const { specialKeys, treeEdges } = this;
    let slot = this.graph.directed && this.edges.from[edge] === this.specialNode ? 0 : 1;
    if (key >= specialKeys[slot]!) return;
    if (!this.graph.directed && key < specialKeys[0]!) {
      specialKeys[1] = specialKeys[0]!;
      treeEdges[1] = treeEdges[0]!;
      slot = 0;
    }
    specialKeys[slot] = key;
    treeEdges[slot] = edge;
  }

  private contract(first: number, end: number): void {
    const { live, labels, liveKeys } = this;
    for (let at = first; at < end; at++) {
      const one = labels[live[3 * at]!]!;
      const other = labels[live[3 * at + 1]!]!;
      if (one !== other) this.keep(one, other, live[3 * at + 2]!, liveKeys[at]!);
    }
  }

  /** A tie always goes to the earlier edge, so the components' lightest edges never form a cycle. */
  private keep(one: number, other: number, edge: number, key: number): void {
    const { live, lightest, lightestKeys } = this;
    const at = this.liveCount++;
    live[3 * at] = one;
    live[3 * at + 1] = other;
    live[3 * at + 2] = edge;
    this.liveKeys[at] = key;
    if (key < lightestKeys[one]!) {
      lightestKeys[one] = key;
      lightest[one] = at;
    }
    if (key < lightestKeys[other]!) {
      lightestKeys[other] = key;
      lightest[other] = at;
    }
  }

  private joinLightest(components: number): boolean {
    const { live, lightest, merged } = this;
    for (let component = 0; component < components; component++) {
      if (this.lightestKeys[component] === Infinity) return false;
      const at = lightest[component]!;
      const other = live[3 * at]! + live[3 * at + 1]! - component;
      const isRoot = lightest[other] === at && component < other;
      merged.link(component, isRoot ? component : other);
      if (!isRoot) this.treeEdges[this.chosenCount++] = live[3 * at + 2]!;
    }
    return true;
  }

  private relabel(components: number): number {
    const { merged, labels } = this;
    let count = 0;
    for (let component = 0; component < components; component++) {
      if (merged.isRoot(component)) labels[component] = count++;
    }
    for (let component = 0; component < components; component++) {
      labels[component] = labels[merged.find(component)]!;
    }
    this.budget.spendOrThrow(2 * components);
    return count;
  }

  private value(): number {
    const { subgradient, penalties, treeEdges, graph } = this;
    const { from, to, weights } = this.edges;
    subgradient.fill(graph.directed ? -1 : -2);
    let value = 0;
    for (let i = 0; i < treeEdges.length; i++) {
      const edge = treeEdges[i]!;
      value += weights[edge]!;
      subgradient[from[edge]!]!++;
      subgradient[to[edge]! + graph.entryOffset]!++;
    }
    let magnitude = value;
    for (let port = 0; port < subgradient.length; port++) {
      value += subgradient[port]! * penalties[port]!;
      magnitude += Math.abs(penalties[port]!);
    }
    return value - 8 * Number.EPSILON * graph.size * magnitude;
  }
}
