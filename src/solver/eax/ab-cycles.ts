import { NONE } from "../../problem/chains.js";
import type { Random } from "../core/random.js";
import type { Graph } from "../graph/graph.js";
import type { Individual } from "./individual.js";

/**
 * The edges that are in just one of two tours, A and B, split into AB-cycles: closed walks whose edges are from A and
 * from B in turn. Directed edges of B are followed backwards.
 */
export class AbCycles {
  count = 0;
  /** The cycles one after another. In each, an A-edge joins the nodes at positions 0 and 1, 2 and 3, and so on. */
  readonly nodes: Int32Array;
  /** Cycle c runs from `starts[c]` up to `starts[c + 1]`. */
  readonly starts: Int32Array;
  /** For each cycle, the weight of its A-edges less that of its B-edges. Set by `weigh`. */
  readonly gains: Float64Array;
  /**
   * The edges not yet in a cycle. Slot 2 x node holds up to two A-edges of that node, and the next slot its B-edges.
   */
  private readonly edges: Int32Array;
  private readonly edgeCounts: Uint8Array;
  private readonly origins: Int32Array;
  private originCount = 0;
  private readonly path: Int32Array;
  /** For each slot, the position on `path` at which the walk left by it, or NONE. */
  private readonly leftAt: Int32Array;

  constructor(
    size: number,
    private readonly directed: boolean,
    private readonly random: Random,
  ) {
    this.nodes = new Int32Array(2 * size);
    this.starts = new Int32Array(size + 1);
    this.gains = new Float64Array(size);
    this.edges = new Int32Array(4 * size);
    this.edgeCounts = new Uint8Array(2 * size);
    this.origins = new Int32Array(size);
    this.path = new Int32Array(2 * size + 1);
    this.leftAt = new Int32Array(2 * size).fill(NONE);
  }

  get nodeCount(): number {
    return this.starts[this.count]!;
  }

  trace(a: Individual, b: Individual): void {
    this.count = 0;
    this.originCount = 0;
    this.collect(a.order, b.positions, 0);
    if (this.originCount > 0) this.collect(b.order, a.positions, 1);
    const { origins } = this;
    while (this.originCount > 0) {
      const drawn = this.random.below(this.originCount--);
      const origin = origins[drawn]!;
      origins[drawn] = origins[this.originCount]!;
      if (this.edgeCounts[2 * origin]! > 0) this.walkFrom(origin);
    }
  }

  weigh(graph: Graph): void {
    const { nodes, starts } = this;
    for (let cycle = 0; cycle < this.count; cycle++) {
      const end = starts[cycle + 1]!;
      let gain = 0;
      for (let at = starts[cycle]!, previous = nodes[end - 1]!; at < end; previous = nodes[at + 1]!, at += 2) {
        gain += graph.weight(nodes[at]!, nodes[at + 1]!) - graph.weight(nodes[at]!, previous);
      }
      this.gains[cycle] = gain;
    }
  }

  /** Adds the edges of one parent (0 for A, 1 for B) that the other lacks. */
  private collect(order: Int32Array, otherPositions: Int32Array, parent: number): void {
    const last = order.length - 1;
    const { directed } = this;
    let from = order[last]!;
    let before = otherPositions[from]!;
    for (let i = 0; i <= last; i++) {
      const to = order[i]!;
      const position = otherPositions[to]!;
      const step = position - before;
      const isCommon = directed ? step === 1 || step === -last : Math.abs(step) === 1 || Math.abs(step) === last;
      if (!isCommon) this.addEdge(from, to, parent);
      from = to;
      before = position;
    }
  }

  private addEdge(from: number, to: number, parent: number): void {
    if (parent === 0) this.origins[this.originCount++] = from;
    if (parent === 0 || !this.directed) this.attach(2 * from + parent, to);
    if (parent === 1 || !this.directed) this.attach(2 * to + parent, from);
  }

  private attach(slot: number, other: number): void {
    this.edges[2 * slot + this.edgeCounts[slot]!++] = other;
  }

  private detach(slot: number, other: number): void {
    const { edges } = this;
    if (--this.edgeCounts[slot]! === 1 && edges[2 * slot] === other) edges[2 * slot] = edges[2 * slot + 1]!;
  }

  /** Walks at random until it closes an AB-cycle, takes that cycle off its path, and walks on. */
  private walkFrom(origin: number): void {
    const { path, leftAt, edges, edgeCounts } = this;
    let node = origin;
    for (let place = 0; place > 0 || edgeCounts[2 * origin]! > 0; ) {
      const parent = place & 1;
      const slot = 2 * node + parent;
      leftAt[slot] = place;
      path[place++] = node;
      const next = edges[2 * slot + (edgeCounts[slot] === 2 ? this.random.below(2) : 0)]!;
      this.detach(slot, next);
      if (!this.directed) this.detach(2 * next + parent, node);
      node = next;
      const cycleStart = leftAt[2 * node + 1 - parent]!;
      if (cycleStart === NONE) continue;
      this.takeCycle(cycleStart, place);
      place = cycleStart;
    }
  }

  private takeCycle(first: number, end: number): void {
    const { path, nodes } = this;
    let at = this.nodeCount;
    for (let place = first; place < end; place++) this.leftAt[2 * path[place]! + (place & 1)] = NONE;
    for (let place = first + (first & 1); place < end; place++) nodes[at++] = path[place]!;
    if ((first & 1) === 1) nodes[at++] = path[first]!;
    this.starts[++this.count] = at;
  }
}
