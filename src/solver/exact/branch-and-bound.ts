import { Chains, NONE } from "../../problem/chains.js";
import { Alpha } from "../bound/alpha-nearness.js";
import { Legs } from "../bound/edge-list.js";
import type { ExactWeights } from "../bound/exact-weights.js";
import { Moats } from "../bound/moats.js";
import { OneTree } from "../bound/one-tree.js";
import { Ascent, type Goal, type Schedule } from "../bound/subgradient-ascent.js";
import type { Budget } from "../core/budget.js";
import { identityOrder } from "../core/orders.js";

/** A branch starts from its parent's penalties, and so needs few steps. */
const IN_A_BRANCH: Schedule = { steps: 20, firstStride: 1.5, lastStride: 0.2 };

/** The best tour so far, which the branches are held against. */
export interface Rival extends Goal {
  offer(order: Int32Array): void;
}

/** A leg that is forced for now, with what it takes to go back and ban it instead. */
interface Fork {
  readonly from: number;
  readonly to: number;
  readonly legCount: number;
  readonly penalties: Float64Array;
  readonly bound: number;
}

/** Depth-first branch and bound on 1-trees. Each branch drops the legs that are too far from its tree to pay. */
export class Branching {
  private readonly tree: OneTree;
  private readonly ascent: Ascent;
  private readonly forks: Fork[] = [];
  /** For each leg, the share of the last ascent's trees that held it. */
  private readonly usage: Float64Array;
  /** Of the branch in hand. */
  private bound: number;

  /** `root` is the lightest 1-tree over all legs, as just built, and `value` is its value. */
  constructor(
    root: OneTree,
    value: number,
    exact: ExactWeights,
    private readonly rival: Rival,
    private readonly budget: Budget,
  ) {
    this.tree = new OneTree(root.graph, legsWithin(rival.cutoff - value, root, exact, budget), budget);
    this.tree.penalties.set(root.penalties);
    this.ascent = new Ascent(this.tree, new Moats(root, budget));
    this.usage = new Float64Array(this.tree.legs.count);
    this.bound = value;
  }

  /** No tour is lighter. The oldest fork has the lowest bound. */
  get leastWeight(): number {
    return Math.min(this.forks[0]?.bound ?? this.bound, this.rival.cutoff);
  }

  /** Ends once no tour can beat the rival's. Pauses after each step of an ascent. */
  *explore(): Generator<void> {
    const { ascent, rival, usage, tree } = this;
    const onStep = () => {
      for (const leg of tree.chosen) usage[leg]! += 1 / (IN_A_BRANCH.steps + 1);
    };
    const schedule = { ...IN_A_BRANCH, onStep };
    for (;;) {
      if (this.bound < rival.cutoff) {
        usage.fill(0, 0, tree.legs.count);
        this.bound = Math.max(this.bound, yield* ascent.climb(schedule, rival));
        if (ascent.foundTour) rival.offer(tourOf(tree));
      }
      if (this.bound < rival.cutoff && !ascent.foundTour) this.descend();
      else if (!this.backtrack()) return;
      yield;
    }
  }

  private descend(): void {
    const { legs, penalties } = this.tree;
    const chosen = this.legToBranchOn();
    const [from, to] = [legs.from[chosen]!, legs.to[chosen]!];
    this.dropHopelessLegs();
    const leg = legs.indexOf(from, to);
    // The rival may have improved so much that even the tree's own legs are hopeless.
    if (leg === NONE) return;
    this.forks.push({ from, to, legCount: legs.count, penalties: penalties.slice(), bound: this.bound });
    legs.forced[leg] = 1;
    this.dropLegsAtFullPorts();
  }

  private backtrack(): boolean {
    const fork = this.forks.pop();
    if (fork === undefined) return false;
    const { legs, penalties } = this.tree;
    legs.count = fork.legCount;
    const leg = legs.indexOf(fork.from, fork.to);
    legs.forced[leg] = 0;
    legs.remove(leg);
    penalties.set(fork.penalties);
    this.bound = fork.bound;
    return true;
  }

  /** A long leg that the ascent was in two minds about, since then both branches raise the bound. */
  private legToBranchOn(): number {
    const { legs, chosen } = this.tree;
    let best = NONE;
    let bestScore = -1;
    for (const leg of chosen) {
      const share = this.usage[leg]!;
      const score = share * (1 - share) * Math.sqrt(legs.weights[leg]! + 1);
      if (legs.forced[leg] === 1 || score <= bestScore) continue;
      best = leg;
      bestScore = score;
    }
    return best;
  }

  private dropHopelessLegs(): void {
    const { tree } = this;
    const { legs } = tree;
    const room = this.rival.cutoff - tree.build();
    const alpha = new Alpha(tree, this.budget);
    this.budget.spendOrThrow(2 * legs.count);
    for (let leg = legs.count - 1; leg >= 0; leg--) {
      if (legs.forced[leg] === 1) continue;
      if (tree.keyOf(leg) - alpha.displacedBy(legs.from[leg]!, legs.to[leg]!) >= room) legs.remove(leg);
    }
  }

  private dropLegsAtFullPorts(): void {
    const { legs, graph, surplus } = this.tree;
    const vacancies = surplus.fill(graph.directed ? 1 : 2);
    for (let leg = 0; leg < legs.count; leg++) {
      vacancies[legs.from[leg]!]! -= legs.forced[leg]!;
      vacancies[legs.to[leg]! + graph.entryOffset]! -= legs.forced[leg]!;
    }
    for (let leg = legs.count - 1; leg >= 0; leg--) {
      const isShut = vacancies[legs.from[leg]!] === 0 || vacancies[legs.to[leg]! + graph.entryOffset] === 0;
      if (isShut && legs.forced[leg] === 0) legs.remove(leg);
    }
  }
}

/** The order of a 1-tree that is a tour. */
export function tourOf({ graph, legs, chosen }: OneTree): Int32Array {
  const path = new Chains(graph.size, graph.directed);
  for (const leg of chosen) path.join(legs.from[leg]!, legs.to[leg]!);
  return path.arrange(identityOrder(graph.size));
}

/** The required legs, and every other that a 1-tree can hold for less than `room` more. */
function legsWithin(room: number, root: OneTree, exact: ExactWeights, budget: Budget): Legs {
  const { size, directed, required } = root.graph;
  const alpha = new Alpha(root, budget);
  const displaced = new Float64Array(size);
  const legs = new Legs(8 * size);
  for (let from = 0; from < size; from++) {
    alpha.fillRow(from, displaced);
    for (let to = directed ? 0 : from + 1; to < size; to++) {
      const isOpen = to !== from && required.canLeave(from) && required.canEnter(to);
      const weight = exact.of(from, to);
      if (required.has(from, to)) legs.add(from, to, weight, true);
      else if (isOpen && weight + root.penaltyOf(from, to) - displaced[to]! < room) legs.add(from, to, weight, false);
    }
    budget.spendOrThrow(2 * size);
  }
  return legs;
}
