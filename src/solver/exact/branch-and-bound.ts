/**
 * Depth-first branch and bound on 1-trees (Held and Karp 1971).
 *
 * Each branch forces one edge into the tour, and on backtracking bans it. A branch ends when its bound reaches the best
 * tour's weight, or its 1-tree is a tour. Every tour lighter than the best lies in the current branch or in one still
 * on the stack, so the lowest of their bounds holds for the whole graph.
 *
 * Departures: each branch also drops the edges whose alpha-nearness exceeds its gap, and the edge to branch on is
 * chosen by how often the last ascent changed its mind about it.
 */

import { Chains, NONE } from "../../problem/chains.js";
import { AlphaNearness } from "../bound/alpha-nearness.js";
import { EdgeList } from "../bound/edge-list.js";
import type { ExactWeights } from "../bound/exact-weights.js";
import { Moats } from "../bound/moats.js";
import { OneTree } from "../bound/one-tree.js";
import { type Goal, type Schedule, SubgradientAscent } from "../bound/subgradient-ascent.js";
import type { Budget } from "../core/budget.js";
import { identityOrder } from "../core/orders.js";

/** A branch starts from its parent's penalties, and so needs few steps. */
const IN_A_BRANCH: Schedule = { steps: 20, firstStepSize: 1.5, lastStepSize: 0.2 };

/** The best tour so far, against which branches are pruned. */
export interface UpperBound extends Goal {
  offer(order: Int32Array): void;
}

/** An edge that is forced for now, with the state that is needed to go back and ban it instead. */
interface OpenBranch {
  readonly from: number;
  readonly to: number;
  readonly edgeCount: number;
  readonly penalties: Float64Array;
  readonly bound: number;
}

export class BranchAndBound {
  private readonly tree: OneTree;
  private readonly ascent: SubgradientAscent;
  private readonly stack: OpenBranch[] = [];
  /** For each edge, the share of the last ascent's trees that held it. */
  private readonly usage: Float64Array;
  /** The lower bound of the current branch. */
  private bound: number;

  /** `root` is the lightest 1-tree over all edges, as just built, and `value` is its value. */
  constructor(
    root: OneTree,
    value: number,
    exact: ExactWeights,
    private readonly upperBound: UpperBound,
    private readonly budget: Budget,
  ) {
    this.tree = new OneTree(root.graph, edgesWithin(upperBound.cutoff - value, root, exact, budget), budget);
    this.tree.penalties.set(root.penalties);
    this.ascent = new SubgradientAscent(this.tree, new Moats(root, budget));
    this.usage = new Float64Array(this.tree.edges.count);
    this.bound = value;
  }

  /** A lower bound on every tour. The oldest open branch has the lowest bound. */
  get leastWeight(): number {
    return Math.min(this.stack[0]?.bound ?? this.bound, this.upperBound.cutoff);
  }

  /** Ends once the best tour is proven optimal. Yields after each step of an ascent. */
  *explore(): Generator<void> {
    const { ascent, upperBound, usage, tree } = this;
    const onStep = () => {
      for (const edge of tree.treeEdges) usage[edge]! += 1 / (IN_A_BRANCH.steps + 1);
    };
    const schedule = { ...IN_A_BRANCH, onStep };
    for (;;) {
      if (this.bound < upperBound.cutoff) {
        usage.fill(0, 0, tree.edges.count);
        this.bound = Math.max(this.bound, yield* ascent.climb(schedule, upperBound));
        if (ascent.foundTour) upperBound.offer(tourOf(tree));
      }
      if (this.bound < upperBound.cutoff && !ascent.foundTour) this.descend();
      else if (!this.backtrack()) return;
      yield;
    }
  }

  private descend(): void {
    const { edges, penalties } = this.tree;
    const chosen = this.edgeToBranchOn();
    const [from, to] = [edges.from[chosen]!, edges.to[chosen]!];
    this.dropHopelessEdges();
    const edge = edges.indexOf(from, to);
    // The best tour may have improved so much that even the tree's own edges were dropped.
    if (edge === NONE) return;
    this.stack.push({ from, to, edgeCount: edges.count, penalties: penalties.slice(), bound: this.bound });
    edges.forced[edge] = 1;
    this.dropEdgesAtFullPorts();
  }

  private backtrack(): boolean {
    const branch = this.stack.pop();
    if (branch === undefined) return false;
    const { edges, penalties } = this.tree;
    edges.count = branch.edgeCount;
    const edge = edges.indexOf(branch.from, branch.to);
    edges.forced[edge] = 0;
    edges.remove(edge);
    penalties.set(branch.penalties);
    this.bound = branch.bound;
    return true;
  }

  /** A long edge that was in about half of the ascent's trees, since then both branches raise the bound. */
  private edgeToBranchOn(): number {
    const { edges, treeEdges } = this.tree;
    let best = NONE;
    let bestScore = -1;
    for (const edge of treeEdges) {
      const share = this.usage[edge]!;
      const score = share * (1 - share) * Math.sqrt(edges.weights[edge]! + 1);
      if (edges.forced[edge] === 1 || score <= bestScore) continue;
      best = edge;
      bestScore = score;
    }
    return best;
  }

  private dropHopelessEdges(): void {
    const { tree } = this;
    const { edges } = tree;
    const room = this.upperBound.cutoff - tree.build();
    const alpha = new AlphaNearness(tree, this.budget);
    this.budget.spendOrThrow(2 * edges.count);
    for (let edge = edges.count - 1; edge >= 0; edge--) {
      if (edges.forced[edge] === 1) continue;
      if (tree.keyOf(edge) - alpha.displacedBy(edges.from[edge]!, edges.to[edge]!) >= room) edges.remove(edge);
    }
  }

  private dropEdgesAtFullPorts(): void {
    const { edges, graph, subgradient } = this.tree;
    const vacancies = subgradient.fill(graph.directed ? 1 : 2);
    for (let edge = 0; edge < edges.count; edge++) {
      vacancies[edges.from[edge]!]! -= edges.forced[edge]!;
      vacancies[edges.to[edge]! + graph.entryOffset]! -= edges.forced[edge]!;
    }
    for (let edge = edges.count - 1; edge >= 0; edge--) {
      const isShut = vacancies[edges.from[edge]!] === 0 || vacancies[edges.to[edge]! + graph.entryOffset] === 0;
      if (isShut && edges.forced[edge] === 0) edges.remove(edge);
    }
  }
}

/** The order of a 1-tree that is a tour. */
export function tourOf({ graph, edges, treeEdges }: OneTree): Int32Array {
  const path = new Chains(graph.size, graph.directed);
  for (const edge of treeEdges) path.join(edges.from[edge]!, edges.to[edge]!);
  return path.arrange(identityOrder(graph.size));
}

/** The fixed edges, and every other edge whose alpha-nearness is below `room`. */
function edgesWithin(room: number, root: OneTree, exact: ExactWeights, budget: Budget): EdgeList {
  const { size, directed, fixed } = root.graph;
  const alpha = new AlphaNearness(root, budget);
  const displaced = new Float64Array(size);
  const edges = new EdgeList(8 * size);
  for (let from = 0; from < size; from++) {
    alpha.fillRow(from, displaced);
    for (let to = directed ? 0 : from + 1; to < size; to++) {
      const isOpen = to !== from && fixed.canLeave(from) && fixed.canEnter(to);
      const weight = exact.of(from, to);
      if (fixed.has(from, to)) edges.add(from, to, weight, true);
      else if (isOpen && weight + root.penaltyOf(from, to) - displaced[to]! < room) edges.add(from, to, weight, false);
    }
    budget.spendOrThrow(2 * size);
  }
  return edges;
}
