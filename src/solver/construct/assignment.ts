import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { identityOrder } from "../core/orders.js";
import type { Graph } from "../graph/graph.js";

/** For a node to follow itself: dearer than all other edges together, so that it is never chosen. */
const STAYING = 2 ** 45;
/** Most tables take a few steps a node, but some would take cubic time. */
const MOST_STEPS_PER_NODE = 60;

/**
 * The lightest way to give each node a successor, by shortest augmenting paths. That makes rings rather than one
 * tour, but where costs have little symmetry they are few, and nearly the best tour.
 */
export class Assignment {
  readonly successors: Int32Array;
  private readonly predecessors: Int32Array;
  /** For entering each node. Less these, every node's successor is its nearest. */
  private readonly prices: Float64Array;
  private readonly distances: Float64Array;
  private readonly reachedFrom: Int32Array;
  /** The nodes that no fixed edge enters. A search moves those that it has settled to the end. */
  private readonly targets: Int32Array;
  private steps = 0;

  constructor(
    private readonly graph: Graph,
    private readonly budget: Budget,
  ) {
    const { size, fixed } = graph;
    this.successors = new Int32Array(size).fill(NONE);
    this.predecessors = new Int32Array(size).fill(NONE);
    this.prices = new Float64Array(size);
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

  /** The graph's penalties, changed so that the assigned edges weigh alike, and no other less. */
  get penalties(): Float64Array {
    const { graph, successors, prices } = this;
    const { penalties, size } = graph;
    for (let from = 0; from < size; from++) {
      const to = successors[from]!;
      if (graph.fixed.canLeave(from)) penalties[from]! -= graph.weight(from, to) - prices[to]!;
      penalties[size + from]! -= prices[from]!;
    }
    return penalties;
  }

  /** Joins each ring to the first by the cheapest exchange of two edges (Karp's patching). */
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

  private patch(next: Int32Array, tour: Int32Array, ring: Int32Array): void {
    const { graph } = this;
    let best = { cost: Infinity, inTour: NONE, inRing: NONE };
    for (const inRing of ring) {
      for (let i = 0; i < tour.length; i++) {
        const inTour = tour[i]!;
        const cut = graph.weight(inTour, next[inTour]!) + graph.weight(inRing, next[inRing]!);
        const cost = graph.weight(inTour, next[inRing]!) + graph.weight(inRing, next[inTour]!) - cut;
        if (cost < best.cost) best = { cost, inTour, inRing };
      }
      this.budget.spendOrThrow(2 * tour.length);
    }
    [next[best.inTour], next[best.inRing]] = [next[best.inRing]!, next[best.inTour]!];
  }

  private augment(source: number): void {
    const { targets, distances, prices, predecessors, successors } = this;
    distances.fill(Infinity);
    let open = targets.length;
    let reached = this.settleNearest(source, 0, open--);
    for (let from = predecessors[reached]!; from !== NONE; from = predecessors[reached]!) {
      const start = distances[reached]! - this.graph.weight(from, reached) + prices[reached]!;
      reached = this.settleNearest(from, start, open--);
    }
    for (let i = open; i < targets.length; i++) prices[targets[i]!]! += distances[targets[i]!]! - distances[reached]!;
    while (reached !== NONE) {
      const from = this.reachedFrom[reached]!;
      const displaced = successors[from]!;
      predecessors[reached] = from;
      successors[from] = reached;
      reached = displaced;
    }
  }

  /** One step of Dijkstra's method over the first `open` targets. Of equals, a vacant one ends the search soonest. */
  private settleNearest(from: number, start: number, open: number): number {
    const { targets, distances, prices, predecessors } = this;
    const row = this.graph.rowOf(from);
    let nearest = 0;
    let least = Infinity;
    for (let i = 0; i < open; i++) {
      const to = targets[i]!;
      const distance = start + (to === from ? STAYING : row[to]!) - prices[to]!;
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
