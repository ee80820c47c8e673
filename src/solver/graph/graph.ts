/**
 * The problem as the search sees it: a complete graph with whole-number weights, in which a tour is always a cycle.
 *
 * - Stops become nodes. Points are renumbered along a Hilbert curve, so that near nodes are near in memory.
 * - An open route gets one more node, the dummy, which is free to enter and to leave. Cutting the cycle there gives the
 *   route.
 * - Fixed edges (the route's ends, its prefix, and the instance's own) have a large negative weight, and no move cuts
 *   one. Every other weight is at least 0.
 * - Weights include node penalties (Held and Karp's pi values). These change which edges look short, but not which tour
 *   is best. They are indexed by port: an undirected node has one port, and a directed node has one for leaving it and
 *   one for entering it.
 */

import { Chains, NONE } from "../../problem/chains.js";
import { type LegCost, legCostOf } from "../../problem/costs.js";
import type { Problem } from "../../problem/problem.js";
import { cycleSize, requiredLegs } from "../../problem/required-legs.js";
import type { Budget } from "../core/budget.js";
import { identityOrder, inverseOf } from "../core/orders.js";
import { layOut } from "../geometry/layout.js";
import { arcOver } from "../geometry/sphere.js";
import { addToRow, toWeightMatrix } from "./weight-matrix.js";
import { FIXED, HEAVIEST, type Scale, toWholePenalties } from "./weights.js";

const CACHE_SLOTS_PER_NODE = 32;
const MAX_CACHE_SLOTS = 2 ** 18;

/** One class serves every kind of cost, so that V8 still inlines `weight` in a worker that has seen them all. */
export class Graph {
  readonly size: number;
  /** The nodes below this stand for stops. Only the dummy node is not among them. */
  readonly stopCount: number;
  readonly directed: boolean;
  /** The node that closes an open route at no cost, or NONE. */
  readonly dummy: number;
  /** The edges that every tour must hold. They weigh FIXED. */
  readonly fixed: Chains;
  readonly isMatrix: boolean;
  /** The nodes are points in a plane or on a sphere, and an edge weighs the rounded distance between its ends. */
  readonly isSurface: boolean;
  readonly scale: Scale;
  /** Node v is left by port v, and entered by port v + entryOffset. It is 0 in an undirected graph. */
  readonly entryOffset: number;
  /** Three coordinates per node; empty for a matrix. */
  readonly points: Float64Array;
  /** The points as a flat map has them. */
  readonly plane: Float64Array;
  /** An ordinary edge weighs at least this times the distance between its points, apart from rounding. */
  readonly leastWeightPerLength: number;
  /** Adding this to a weight makes it proportional to its cost, where costs are not negative. */
  readonly weightOffset: number;
  /** The nodes at which an open route must start or end. */
  readonly fixedEnds: readonly number[];

  /** The stop that each node stands for. */
  readonly stopOf: Int32Array;

  private readonly nodeOf: Int32Array;
  private readonly legCost: LegCost;
  private readonly matrix: Int32Array;
  /** For each port, twice its penalty, plus 1 at the dummy node and at the ends of fixed edges. One read gives both. */
  private readonly ports: Int32Array;
  private penaltyOfAnyTour = 0;
  /** Every weight is a bare Euclidean distance: there is no penalty, dummy node or fixed edge. */
  private isPlain: boolean;
  private readonly flatRounding: number;
  private readonly isCurved: boolean;
  private readonly curvature: number;
  /** A hash table of the weights that are slow to compute. A slot holds two nodes and their weight. */
  private readonly cache: Int32Array;
  private readonly cacheMask: number;
  /** How much more a tour would weigh if its fixed edges were ordinary ones. */
  private readonly fixedDiscount: number;

  constructor(
    readonly problem: Problem,
    budget: Budget,
  ) {
    const { costs } = problem;
    this.size = cycleSize(problem);
    this.stopCount = problem.size;
    this.directed = problem.directed;
    this.dummy = problem.open ? problem.size : NONE;
    this.legCost = legCostOf(costs);

    const matrix = costs.kind === "matrix" ? toWeightMatrix(costs, this.size, budget) : undefined;
    const layout = costs.kind === "points" ? layOut(costs, budget) : undefined;
    this.isMatrix = matrix !== undefined;
    this.matrix = matrix?.weights ?? new Int32Array(0);
    this.points = layout?.points ?? new Float64Array(0);
    this.plane = layout?.plane ?? this.points;
    this.curvature = (layout?.radius ?? Infinity) ** -2;
    this.isCurved = layout?.radius !== undefined;
    this.scale = { offset: matrix?.offset ?? 0, factor: matrix?.factor ?? layout?.factor ?? 1 };
    this.stopOf = identityOrder(this.size);
    if (layout !== undefined) this.stopOf.set(layout.stops);
    this.nodeOf = inverseOf(this.stopOf);
    this.leastWeightPerLength = layout?.leastWeightPerLength ?? 0;
    this.weightOffset = Math.min(HEAVIEST ** 2, Math.max(0, this.scale.offset * this.scale.factor));
    const ends = problem.open ? [problem.start, problem.end] : [];
    this.fixedEnds = ends.flatMap((stop) => (stop === undefined ? [] : this.nodeOf[stop]!));

    this.isSurface = layout?.flatRounding !== undefined;
    this.flatRounding = layout?.flatRounding ?? 0.5;
    this.isPlain = this.isSurface && !this.isCurved && !problem.open && requiredLegs(problem).length === 0;
    this.entryOffset = this.directed ? this.size : 0;
    this.ports = new Int32Array(this.size + this.entryOffset);
    if (problem.open) this.markUncommon(this.dummy);
    const slots = this.isMatrix || this.isSurface ? 1 : Math.min(CACHE_SLOTS_PER_NODE * this.size, MAX_CACHE_SLOTS);
    this.cacheMask = (1 << (31 - Math.clz32(slots))) - 1;
    this.cache = new Int32Array(3 * (this.cacheMask + 1));

    this.fixed = new Chains(this.size, this.directed);
    this.fixedDiscount = this.fixEdges();
  }

  weight(from: number, to: number): number {
    if (this.isMatrix) return this.matrix[from * this.size + to]!;
    const one = this.ports[from]!;
    const other = this.ports[to + this.entryOffset]!;
    const isOrdinary = this.isSurface && ((one | other) & 1) === 0;
    return (isOrdinary ? this.surfaceWeight(from, to) : this.uncommonWeight(from, to)) + (one >> 1) + (other >> 1);
  }

  /** The weights from one node: for a matrix, a view of it. A pass over all edges is several times quicker by rows. */
  rowOf(from: number): Int32Array {
    if (this.isMatrix) return this.matrix.subarray(from * this.size, (from + 1) * this.size);
    return new Int32Array(this.size).map((_, to) => this.weight(from, to));
  }

  /** A copy of each port's penalty. */
  get penalties(): Float64Array {
    const penalties = new Float64Array(this.ports.length);
    for (let port = 0; port < penalties.length; port++) penalties[port] = this.ports[port]! >> 1;
    return penalties;
  }

  /**
   * Every tour pays each penalty alike, so no move's gain changes, and `tourWeight` leaves them out. Candidate lists
   * hold weights, so lists made before this call must not be used after it.
   */
  setPenalties(penalties: Float64Array, budget: Budget): void {
    const { ports, size } = this;
    const whole = toWholePenalties(penalties);
    const changes = whole.map((penalty, port) => penalty - (ports[port]! >> 1));
    for (let port = 0; port < ports.length; port++) {
      ports[port] = 2 * whole[port]! + (ports[port]! & 1);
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

  /**
   * Sets `row[i]` to the weight from one node to `nodes[i]`, for i from `first` up to `end`. Quicker than one by one.
   */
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
    return from === this.dummy || to === this.dummy ? 0 : this.legCost(this.stopOf[from]!, this.stopOf[to]!);
  }

  /** No feasible tour that costs `cost` or less weighs more than this, however its edges were rounded. */
  heaviestTourCosting(cost: number): number {
    const edgeCount = this.problem.open ? this.stopCount - 1 : this.stopCount;
    return (cost - edgeCount * this.scale.offset) * this.scale.factor + this.size - this.fixedDiscount;
  }

  /** The nodes of these stops, followed by the dummy node if there is one. */
  toNodes(stops: Int32Array): Int32Array {
    const nodes = new Int32Array(this.dummy === NONE ? stops.length : stops.length + 1).fill(this.dummy);
    for (let i = 0; i < stops.length; i++) nodes[i] = this.nodeOf[stops[i]!]!;
    return nodes;
  }

  /**
   * A cycle of nodes as the caller's order of stops: rotated, and reversed if need be, to begin at the route's start.
   */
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

  private fixEdges(): number {
    let discount = 0;
    for (const edge of requiredLegs(this.problem)) {
      const from = this.nodeOf[edge[0]]!;
      const to = this.nodeOf[edge[1]]!;
      const ordinary = this.weight(from, to);
      // An edge that cannot be joined is a repeat, or closes the cycle that the other fixed edges force anyway.
      if (!this.fixed.join(from, to)) continue;
      discount += ordinary - FIXED;
      this.markUncommon(from);
      this.markUncommon(to);
      if (!this.isMatrix) continue;
      this.matrix[from * this.size + to] = FIXED;
      if (!this.directed) this.matrix[to * this.size + from] = FIXED;
    }
    return discount;
  }

  private markUncommon(node: number): void {
    this.ports[node] = 1;
    this.ports[node + this.entryOffset] = 1;
  }

  private surfaceWeight(from: number, to: number): number {
    const { points } = this;
    const dx = points[3 * from]! - points[3 * to]!;
    const dy = points[3 * from + 1]! - points[3 * to + 1]!;
    if (!this.isCurved) return (Math.sqrt(dx * dx + dy * dy) + this.flatRounding) | 0;
    const dz = points[3 * from + 2]! - points[3 * to + 2]!;
    return (arcOver(dx * dx + dy * dy + dz * dz, this.curvature) + this.flatRounding) | 0;
  }

  private uncommonWeight(from: number, to: number): number {
    if (this.fixed.has(from, to)) return FIXED;
    if (from === this.dummy || to === this.dummy) return 0;
    if (this.isSurface) return this.surfaceWeight(from, to);
    const { cache } = this;
    const low = Math.min(from, to);
    const high = Math.max(from, to);
    const slot = 3 * ((Math.imul(low, CACHE_SLOTS_PER_NODE - 1) + high) & this.cacheMask);
    if (cache[slot] !== low || cache[slot + 1] !== high) {
      cache[slot] = low;
      cache[slot + 1] = high;
      cache[slot + 2] = this.trueCost(low, high) * this.scale.factor + 0.5;
    }
    return cache[slot + 2]!;
  }
}
