import { NONE } from "../../problem/chains.js";
import type { CandidateList } from "../candidates/candidate-list.js";
import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";
import type { AbCycles } from "./ab-cycles.js";
import type { EdgeFrequencies } from "./edge-frequencies.js";
import type { Individual } from "./individual.js";
import { IntermediateSolution } from "./intermediate-solution.js";
import { SubtourMerge } from "./subtour-merge.js";

/** A longer AB-cycle gives little more than a copy of parent B, and takes quadratic time to apply. */
const MAX_CYCLE_EDGES = 2000;

/**
 * Parent A with an E-set applied and its subtours merged. It is kept as a list of changes to A, so making one costs the
 * length of its AB-cycles, not that of the tour.
 */
export class Offspring {
  /** The parent's weight less its own. */
  gain = 0;
  private readonly intermediate: IntermediateSolution;
  private parent: Individual;
  private readonly merge: SubtourMerge;
  /** The ends of the parent's edges that the current AB-cycle removes. */
  private readonly ends: Int32Array;
  private work = 0;

  constructor(
    private readonly graph: Graph,
    candidates: CandidateList,
    private readonly budget: Budget,
    firstParent: Individual,
  ) {
    this.intermediate = new IntermediateSolution(graph.size);
    this.merge = new SubtourMerge(graph, candidates, this.intermediate);
    this.ends = new Int32Array(2 * graph.size);
    this.parent = firstParent;
  }

  /**
   * The E-set is `cycle`, and up to `extraCycles` more that merge its subtours. Returns whether the result is lighter.
   */
  make(parent: Individual, cycles: AbCycles, cycle: number, extraCycles = 0): boolean {
    if (cycles.gains[cycle]! <= 0 || cycles.starts[cycle + 1]! - cycles.starts[cycle]! > MAX_CYCLE_EDGES) return false;
    this.begin(parent);
    const isSound = this.applyCycle(cycles, cycle) && this.mergeSubtours(cycles, extraCycles);
    this.budget.spend(this.work);
    return isSound && this.gain > 0;
  }

  /** The E-set is every AB-cycle. */
  makeFromAll(parent: Individual, cycles: AbCycles): boolean {
    this.begin(parent);
    for (let cycle = 0; cycle < cycles.count; cycle++) if (!this.applyCycle(cycles, cycle)) return false;
    return this.mergeSubtours(cycles, 0) && this.gain > 0;
  }

  /** What the population's entropy would lose if the offspring took its parent's place. */
  entropyLoss(frequencies: EdgeFrequencies): number {
    const { cuts, cutCount, mates } = this.intermediate;
    const { order } = this.parent;
    let loss = 0;
    for (let i = 0; i < cutCount; i++) {
      const before = 2 * cuts[i]! + 1;
      const after = i === cutCount - 1 ? 0 : before + 1;
      if (mates[before] === after) continue;
      loss += frequencies.lossByRemoving(order[before >> 1]!, order[after >> 1]!);
      if (this.standsForEdge(before))
        loss += frequencies.lossByAdding(order[before >> 1]!, order[mates[before]! >> 1]!);
      if (this.standsForEdge(after)) loss += frequencies.lossByAdding(order[after >> 1]!, order[mates[after]! >> 1]!);
    }
    return loss;
  }

  replaceParent(frequencies: EdgeFrequencies | undefined): void {
    const { cuts, cutCount, mates } = this.intermediate;
    const { order, weight } = this.parent;
    for (let i = 0; frequencies !== undefined && i < cutCount; i++) {
      const before = 2 * cuts[i]! + 1;
      const after = i === cutCount - 1 ? 0 : before + 1;
      frequencies.change(order[before >> 1]!, order[after >> 1]!, -1);
      if (this.standsForEdge(before)) frequencies.change(order[before >> 1]!, order[mates[before]! >> 1]!, 1);
      if (this.standsForEdge(after)) frequencies.change(order[after >> 1]!, order[mates[after]! >> 1]!, 1);
    }
    const movedCount = this.intermediate.applyTo(this.parent);
    weight[0]! -= this.gain;
    this.budget.spend(movedCount >> 1);
  }

  /**
   * True for just one end of each edge, so that it is counted once. For a directed edge, that is the end it leaves by.
   */
  private standsForEdge(end: number): boolean {
    return this.graph.directed ? (end & 1) === 1 : end < this.intermediate.mates[end]!;
  }

  private begin(parent: Individual): void {
    this.parent = parent;
    this.gain = 0;
    this.work = 0;
    this.intermediate.clear();
  }

  /** The end by which `from` is joined to `to`, or NONE if the parent or the changes so far have removed that edge. */
  private endOfEdge(from: number, to: number): number {
    const { positions } = this.parent;
    const { mates } = this.intermediate;
    const end = 2 * positions[from]!;
    if (mates[end + 1] === 2 * positions[to]!) return end + 1;
    return !this.graph.directed && mates[end] === 2 * positions[to]! + 1 ? end : NONE;
  }

  private isIntact({ nodes, starts }: AbCycles, cycle: number): boolean {
    for (let at = starts[cycle]!; at < starts[cycle + 1]!; at += 2) {
      if (this.endOfEdge(nodes[at]!, nodes[at + 1]!) === NONE) return false;
    }
    return true;
  }

  /** Returns false, and changes nothing, if one of the cycle's A-edges has been removed since the cycle was traced. */
  private applyCycle(cycles: AbCycles, cycle: number): boolean {
    const { intermediate, ends } = this;
    const { nodes, starts } = cycles;
    const first = starts[cycle]!;
    const length = starts[cycle + 1]! - first;
    this.work += 2 * length;
    for (let at = 0; at < length; at += 2) {
      const leaving = this.endOfEdge(nodes[first + at]!, nodes[first + at + 1]!);
      if (leaving === NONE) return false;
      ends[at] = leaving;
      ends[at + 1] = intermediate.mates[leaving]!;
    }
    for (let at = 0, loose = ends[length - 1]!; at < length; loose = ends[at + 1]!, at += 2) {
      intermediate.cutAt(ends[at]!);
      intermediate.join(loose, ends[at]!);
    }
    this.gain += cycles.gains[cycle]!;
    return true;
  }

  private mergeSubtours(cycles: AbCycles, mostExtraCycles: number): boolean {
    const { intermediate, merge } = this;
    for (let extraCycles = 0; intermediate.findSubtours() > 1; ) {
      this.work += merge.find(this.parent, this.gain);
      const extraCycle = extraCycles < mostExtraCycles ? this.bestMergingCycle(cycles) : NONE;
      if (extraCycle !== NONE) {
        this.applyCycle(cycles, extraCycle);
        extraCycles++;
      } else if (merge.inside !== NONE) {
        merge.apply();
        this.gain -= merge.cost;
      } else return false;
    }
    return true;
  }

  /** The AB-cycle that joins the smallest subtour to another most cheaply, if it beats the 2-opt merge. Else NONE. */
  private bestMergingCycle(cycles: AbCycles): number {
    const { gains, count } = cycles;
    let best = NONE;
    let bestGain = -this.merge.cost;
    this.work += count;
    for (let cycle = 0; cycle < count; cycle++) {
      if (gains[cycle]! <= bestGain) continue;
      if (!this.leavesSmallestSubtour(cycles, cycle) || !this.isIntact(cycles, cycle)) continue;
      best = cycle;
      bestGain = gains[cycle]!;
    }
    return best;
  }

  private leavesSmallestSubtour({ nodes, starts }: AbCycles, cycle: number): boolean {
    const { intermediate } = this;
    const { positions } = this.parent;
    let sides = 0;
    for (let at = starts[cycle]!; at < starts[cycle + 1]! && sides !== 3; at += 2) {
      sides |=
        intermediate.subtourOfSegment[intermediate.segmentOf(positions[nodes[at]!]!)] === intermediate.smallestSubtour
          ? 1
          : 2;
      this.work += 2;
    }
    return sides === 3;
  }
}
