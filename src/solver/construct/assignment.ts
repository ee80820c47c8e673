/**
 * The assignment relaxation of the asymmetric problem: the lightest way to give each node a successor. It is solved by
 * the Hungarian method with shortest augmenting paths.
 *
 * The result is a set of subtours. Where costs have little symmetry they are few, and Karp's patching merges them into
 * a nearly optimal tour. The dual values make good node penalties.
 *
 * Invariant: each assigned node's successor is its nearest, once `duals` are subtracted. Unlike the textbook method, it
 * gives up after a set number of steps, and patches subtours in the order met rather than largest first.
 */

import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { identityOrder } from "../core/orders.js";
import type { Graph } from "../graph/graph.js";

/** The weight of a node's edge to itself: more than all other edges together, so that it is never chosen. */
const SELF_LOOP = 2 ** 45;
/** Most matrices take a few steps per node, but some would take cubic time. */
const MOST_STEPS_PER_NODE = 60;

export class Assignment {
  readonly successors: Int32Array;
  private readonly predecessors: Int32Array;
  /** The dual value of entering each node. */
  private readonly duals: Float64Array;
  private readonly distances: Float64Array;
  private readonly reachedFrom: Int32Array;
  /** The nodes that no fixed edge enters. Dijkstra's search moves those that it has settled to the end. */
  private readonly targets: Int32Array;
  private steps = 0;

  constructor(
    private readonly graph: Graph,
    private readonly budget: Budget,
  ) {
    const { size, fixed } = graph;
    this.successors = new Int32Array(size).fill(NONE);
    this.predecessors = new Int32Array(size).fill(NONE);
    this.duals = new Float64Array(size);
    this.distances = new Float64Array(size);
    this.reachedFrom = new Int32Array(size);
    this.targets = identityOrder(size).filter((node) => fixed.canEnter(node));
  }

  /** Returns false where it gives up. */
  solve(): boolean {
    const { size, fixed } = this.graph;
    for (let from = 0; from < size; from++) {
      if (this.steps > MOST_STEPS_PER_NODE * size) return false;
      if (fixed.canLeave(from)) this.augment(from);
      else this.successors[from] = fixed.successorOf(from);
    }
    return true;
  }

  /** The graph's penalties less the dual values: all assigned edges then weigh the same, and no other edge less. */
  get penalties(): Float64Array {
    const { graph, successors, duals } = this;
    const { penalties, size } = graph;
    for (let from = 0; from < size; from++) {
      const to = successors[from]!;
      if (graph.fixed.canLeave(from)) penalties[from]! -= graph.weight(from, to) - duals[to]!;
      penalties[size + from]! -= duals[from]!;
    }
    return penalties;
  }

  /** Merges each subtour into the first by the cheapest exchange of two edges. */
  toTour(): Int32Array {
    const next = this.successors.slice();
    const order = new Int32Array(next.length);
    const isJoined = new Uint8Array(next.length);
    for (let first = 0, joined = 0; first < next.length; first++) {
      const end = joined;
      for (let node = first; isJoined[node] === 0; node = next[node]!) {
        isJoined[node] = 1;
        order[joined++] = node;
      }
      if (end > 0 && joined > end) this.patch(next, order.subarray(0, end), order.subarray(end, joined));
    }
    for (let place = 1; place < order.length; place++) order[place] = next[order[place - 1]!]!;
    return order;
  }

  private patch(next: Int32Array, tour: Int32Array, subtour: Int32Array): void {
    const { graph } = this;
    let best = { cost: Infinity, inTour: NONE, inSubtour: NONE };
    for (const inSubtour of subtour) {
      for (let i = 0; i < tour.length; i++) {
        const inTour = tour[i]!;
        const cut = graph.weight(inTour, next[inTour]!) + graph.weight(inSubtour, next[inSubtour]!);
        const cost = graph.weight(inTour, next[inSubtour]!) + graph.weight(inSubtour, next[inTour]!) - cut;
        if (cost < best.cost) best = { cost, inTour, inSubtour };
      }
      this.budget.spendOrThrow(2 * tour.length);
    }
    [next[best.inTour], next[best.inSubtour]] = [next[best.inSubtour]!, next[best.inTour]!];
  }

  private augment(source: number): void {
    const { targets, distances, duals, predecessors, successors } = this;
    distances.fill(Infinity);
    let open = targets.length;
    let reached = this.settleNearest(source, 0, open--);
    for (let from = predecessors[reached]!; from !== NONE; from = predecessors[reached]!) {
      const start = distances[reached]! - this.graph.weight(from, reached) + duals[reached]!;
      reached = this.settleNearest(from, start, open--);
    }
    for (let i = open; i < targets.length; i++) duals[targets[i]!]! += distances[targets[i]!]! - distances[reached]!;
    while (reached !== NONE) {
      const from = this.reachedFrom[reached]!;
      const displaced = successors[from]!;
      predecessors[reached] = from;
      successors[from] = reached;
      reached = displaced;
    }
  }

  /** One step of Dijkstra's search over the first `open` targets. A tie goes to an unassigned one, which ends it. */
  private settleNearest(from: number, start: number, open: number): number {
    const { targets, distances, duals, predecessors } = this;
    const row = this.graph.rowOf(from);
    let nearest = 0;
    let least = Infinity;
    for (let i = 0; i < open; i++) {
      const to = targets[i]!;
      const distance = start + (to === from ? SELF_LOOP : row[to]!) - duals[to]!;
      if (distance < distances[to]!) {
        distances[to] = distance;
        this.reachedFrom[to] = from;
      }
      if (distances[to]! < least || (distances[to] === least && predecessors[to] === NONE)) {
        least = distances[to]!;
        nearest = i;
      }
    }
    this.steps++;
    this.budget.spendOrThrow(open);
    const settled = targets[nearest]!;
    targets[nearest] = targets[open - 1]!;
    targets[open - 1] = settled;
    return settled;
  }
}
