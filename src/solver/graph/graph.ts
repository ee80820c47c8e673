import { Chains, NONE } from "../../problem/chains.js";
import { type LegCost, legCostOf } from "../../problem/costs.js";
import type { Problem } from "../../problem/problem.js";
import { cycleSize, requiredLegs } from "../../problem/required-legs.js";
import type { Budget } from "../core/budget.js";
import { identityOrder, inverseOf } from "../core/orders.js";
import { layOut } from "../geometry/layout.js";
import { addToRow, tabulate } from "./weight-matrix.js";
import { FIXED, HEAVIEST, type Scale, toWholePenalties } from "./weights.js";

const MEMO_SLOTS_PER_NODE = 32;
const MOST_MEMO_SLOTS = 2 ** 18;

/**
 * A problem as the search sees it: always a round trip, over renumbered nodes, with whole-number weights.
 * One class serves every kind of cost, so that `weight` stays inlined in a worker that has seen them all.
 */
export class Graph {
  readonly size: number;
  /** Nodes below this are stops. */
  readonly stopCount: number;
  readonly directed: boolean;
  /** The node that closes an open route at no cost, or NONE. */
  readonly dummy: number;
  /** The edges that every tour must hold. They weigh FIXED. */
  readonly fixed: Chains;
  readonly isMatrix: boolean;
  /** An edge weighs the distance between its points in the plane. */
  readonly isEuclidean2d: boolean;
  readonly scale: Scale;
  /** Where a node's penalty for being entered stands, past that for being left. Undirected, the two are one. */
  readonly entryOffset: number;
  /** Three numbers a stop; empty for a table. */
  readonly points: Float64Array;
  /** No ordinary edge weighs less than this times the distance between its points, but for rounding. */
  readonly leastWeightPerLength: number;
  /** What a weight lacks to be in proportion to its cost, where costs are not negative. */
  readonly weightOffset: number;
  /** The nodes at which an open route must start or end. */
  readonly fixedEnds: readonly number[];

  /** The stop that each node stands for. */
  readonly stopOf: Int32Array;

  private readonly nodeOf: Int32Array;
  private readonly edgeCost: LegCost;
  private readonly table: Int32Array;
  /** Twice each penalty, and 1 more for a node with a rule, so that one read tells both. */
  private readonly marks: Int32Array;
  private penaltyOfAnyTour = 0;
  private isPlain: boolean;
  private readonly flatRounding: number;
  /** Weights that take trigonometry to compute: two nodes and their weight in each slot. */
  private readonly memo: Int32Array;
  private readonly memoMask: number;
  /** What the fixed edges would add to a tour's weight if they were ordinary ones. */
  private readonly requiredDiscount: number;

  constructor(
    readonly problem: Problem,
    budget: Budget,
  ) {
    const { costs } = problem;
    this.size = cycleSize(problem);
    this.stopCount = problem.size;
    this.directed = problem.directed;
    this.dummy = problem.open ? problem.size : NONE;
    this.edgeCost = legCostOf(costs);

    const table = costs.kind === "matrix" ? tabulate(costs, this.size, budget) : undefined;
    const layout = costs.kind === "points" ? layOut(costs, budget) : undefined;
    this.isMatrix = table !== undefined;
    this.table = table?.weights ?? new Int32Array(0);
    this.points = layout?.points ?? new Float64Array(0);
    this.scale = { offset: table?.offset ?? 0, factor: table?.factor ?? layout?.factor ?? 1 };
    this.stopOf = identityOrder(this.size);
    if (layout !== undefined) this.stopOf.set(layout.stops);
    this.nodeOf = inverseOf(this.stopOf);
    this.leastWeightPerLength = layout?.leastWeightPerLength ?? 0;
    this.weightOffset = Math.min(HEAVIEST ** 2, Math.max(0, this.scale.offset * this.scale.factor));
    const ends = problem.open ? [problem.start, problem.end] : [];
    this.fixedEnds = ends.flatMap((stop) => (stop === undefined ? [] : this.nodeOf[stop]!));

    this.isEuclidean2d = layout?.flatRounding !== undefined;
    this.flatRounding = layout?.flatRounding ?? 0.5;
    this.isPlain = this.isEuclidean2d && !problem.open && requiredLegs(problem).length === 0;
    this.entryOffset = this.directed ? this.size : 0;
    this.marks = new Int32Array(this.size + this.entryOffset);
    if (problem.open) this.marks[this.dummy] = 1;
    const slots = this.isMatrix || this.isEuclidean2d ? 1 : Math.min(MEMO_SLOTS_PER_NODE * this.size, MOST_MEMO_SLOTS);
    this.memoMask = (1 << (31 - Math.clz32(slots))) - 1;
    this.memo = new Int32Array(3 * (this.memoMask + 1));

    this.fixed = new Chains(this.size, this.directed);
    this.requiredDiscount = this.fixRequiredEdges();
  }

  weight(from: number, to: number): number {
    if (this.isMatrix) return this.table[from * this.size + to]!;
    const one = this.marks[from]!;
    const other = this.marks[to]!;
    const isOrdinary = this.isEuclidean2d && ((one | other) & 1) === 0;
    return (isOrdinary ? this.flatWeight(from, to) : this.uncommonWeight(from, to)) + (one >> 1) + (other >> 1);
  }

  /** The weights from one node, in place for a table. A pass over all edges is several times quicker by rows. */
  rowOf(from: number): Int32Array {
    if (this.isMatrix) return this.table.subarray(from * this.size, (from + 1) * this.size);
    return new Int32Array(this.size).map((_, to) => this.weight(from, to));
  }

  /** What `weight` adds for leaving each node, and from `entryOffset` on for entering it. */
  get penalties(): Float64Array {
    const penalties = new Float64Array(this.marks.length);
    for (let port = 0; port < penalties.length; port++) penalties[port] = this.marks[port]! >> 1;
    return penalties;
  }

  /**
   * Replaces the penalties. Every tour pays each of them alike, so no gain changes and `tourWeight` leaves them
   * out. They only steer a search, and outdate the weights on its candidate lists.
   */
  setPenalties(penalties: Float64Array, budget: Budget): void {
    const { marks, size } = this;
    const whole = toWholePenalties(penalties);
    const changes = whole.map((penalty, port) => penalty - (marks[port]! >> 1));
    for (let port = 0; port < marks.length; port++) {
      marks[port] = 2 * whole[port]! + (marks[port]! & 1);
      this.penaltyOfAnyTour += this.directed ? changes[port]! : 2 * changes[port]!;
    }
    this.isPlain = false;
    const entering = changes.subarray(this.entryOffset);
    budget.withoutTurns(() => {
      for (let from = 0; this.isMatrix && from < size; from++) {
        addToRow(this.rowOf(from), changes[from]!, entering);
        budget.spendOrThrow(size >> 2);
      }
    });
  }

  /** The weights from one node to `nodes[first]` up to `nodes[end]`, at the same places of `row`. Quicker than one by one. */
  fillWeights(from: number, nodes: Int32Array, row: Int32Array, first: number, end: number): void {
    if (!this.isPlain) {
      for (let at = first; at < end; at++) row[at] = this.weight(from, nodes[at]!);
      return;
    }
    const { points, flatRounding } = this;
    const x = points[3 * from]!;
    const y = points[3 * from + 1]!;
    for (let at = first; at < end; at++) {
      const to = Math.imul(3, nodes[at]!);
      const dx = x - points[to]!;
      const dy = y - points[to + 1]!;
      row[at] = Math.sqrt(dx * dx + dy * dy) + flatRounding;
    }
  }

  tourWeight(order: Int32Array): number {
    let total = -this.penaltyOfAnyTour;
    for (let i = 0, from = order[order.length - 1]!; i < order.length; from = order[i++]!) {
      total += this.weight(from, order[i]!);
    }
    return total;
  }

  /** The caller's own cost of an edge, unrounded. */
  trueCost(from: number, to: number): number {
    return from === this.dummy || to === this.dummy ? 0 : this.edgeCost(this.stopOf[from]!, this.stopOf[to]!);
  }

  /** No feasible tour that costs `cost` or less weighs more than this, however its edges were rounded. */
  heaviestTourCosting(cost: number): number {
    const edgeCount = this.problem.open ? this.stopCount - 1 : this.stopCount;
    return (cost - edgeCount * this.scale.offset) * this.scale.factor + this.size - this.requiredDiscount;
  }

  /** The nodes of these stops, and the dummy node after them. */
  toNodes(stops: Int32Array): Int32Array {
    const nodes = new Int32Array(this.dummy === NONE ? stops.length : stops.length + 1).fill(this.dummy);
    for (let i = 0; i < stops.length; i++) nodes[i] = this.nodeOf[stops[i]!]!;
    return nodes;
  }

  /** A cycle of nodes as a route of stops, cut and turned to begin at its start. */
  toStops(order: Int32Array): Int32Array {
    const { size, problem } = this;
    const first = problem.open ? order.indexOf(this.dummy) + 1 : order.indexOf(this.nodeOf[problem.start ?? 0]!);
    const stops = new Int32Array(this.stopCount);
    for (let i = 0, at = first; i < stops.length; i++, at++)
      stops[i] = this.stopOf[order[at < size ? at : at - size]!]!;
    if (problem.open) return stops.at(-1) === problem.start || stops[0] === problem.end ? stops.reverse() : stops;
    if (stops.at(-1) === problem.prefix[1]) stops.subarray(1).reverse();
    return stops;
  }

  private fixRequiredEdges(): number {
    let discount = 0;
    for (const edge of requiredLegs(this.problem)) {
      const from = this.nodeOf[edge[0]]!;
      const to = this.nodeOf[edge[1]]!;
      const ordinary = this.weight(from, to);
      // What cannot be joined is a repeat, or closes a cycle that the other edges force anyway.
      if (!this.fixed.join(from, to)) continue;
      discount += ordinary - FIXED;
      this.marks[from] = 1;
      this.marks[to] = 1;
      if (!this.isMatrix) continue;
      this.table[from * this.size + to] = FIXED;
      if (!this.directed) this.table[to * this.size + from] = FIXED;
    }
    return discount;
  }

  private flatWeight(from: number, to: number): number {
    const { points } = this;
    const dx = points[3 * from]! - points[3 * to]!;
    const dy = points[3 * from + 1]! - points[3 * to + 1]!;
    return (Math.sqrt(dx * dx + dy * dy) + this.flatRounding) | 0;
  }

  private uncommonWeight(from: number, to: number): number {
    if (this.fixed.has(from, to)) return FIXED;
    if (from === this.dummy || to === this.dummy) return 0;
    if (this.isEuclidean2d) return this.flatWeight(from, to);
    const { memo } = this;
    const low = Math.min(from, to);
    const high = Math.max(from, to);
    const slot = 3 * ((Math.imul(low, MEMO_SLOTS_PER_NODE - 1) + high) & this.memoMask);
    if (memo[slot] !== low || memo[slot + 1] !== high) {
      memo[slot] = low;
      memo[slot + 1] = high;
      memo[slot + 2] = this.trueCost(low, high) * this.scale.factor + 0.5;
    }
    return memo[slot + 2]!;
  }
}
