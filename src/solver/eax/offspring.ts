import { NONE } from "../../problem/chains.js";
import type { CandidateList } from "../candidates/candidate-list.js";
import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";
import type { AbCycles } from "./ab-cycles.js";
import type { EdgeFrequencies } from "./edge-frequencies.js";
import type { Individual } from "./individual.js";
import { IntermediateSolution } from "./intermediate-solution.js";
import { SubtourMerge } from "./subtour-merge.js";

/** A cycle with more edges is little but a copy of the donor, and takes quadratic time to cut. */
const LONGEST_CYCLE = 2000;

/** A parent with the edges of some AB-cycles exchanged, and the rings that this leaves joined into one tour. */
export class Offspring {
  /** What it weighs less than its parent. */
  gain = 0;
  private readonly patchwork: IntermediateSolution;
  private parent: Individual;
  private readonly link: SubtourMerge;
  /** The ends of the edges that the cycle in hand takes from the parent. */
  private readonly ends: Int32Array;
  private work = 0;

  constructor(
    private readonly graph: Graph,
    candidates: CandidateList,
    private readonly budget: Budget,
    firstParent: Individual,
  ) {
    this.patchwork = new IntermediateSolution(graph.size);
    this.link = new SubtourMerge(graph, candidates, this.patchwork);
    this.ends = new Int32Array(2 * graph.size);
    this.parent = firstParent;
  }

  /** From one cycle, and up to `bridges` more that join its rings. Returns false unless that gives a lighter tour. */
  make(parent: Individual, cycles: AbCycles, cycle: number, bridges = 0): boolean {
    if (cycles.gains[cycle]! <= 0 || cycles.starts[cycle + 1]! - cycles.starts[cycle]! > LONGEST_CYCLE) return false;
    this.begin(parent);
    const isSound = this.exchange(cycles, cycle) && this.joinRings(cycles, bridges);
    this.budget.spend(this.work);
    return isSound && this.gain > 0;
  }

  /** From all cycles together. */
  makeWhole(parent: Individual, cycles: AbCycles): boolean {
    this.begin(parent);
    for (let cycle = 0; cycle < cycles.count; cycle++) if (!this.exchange(cycles, cycle)) return false;
    return this.joinRings(cycles, 0) && this.gain > 0;
  }

  /** What the population's entropy would lose if the child took its parent's place. */
  entropyLoss(counts: EdgeFrequencies): number {
    const { cuts, cutCount, mates } = this.patchwork;
    const { order } = this.parent;
    let loss = 0;
    for (let i = 0; i < cutCount; i++) {
      const before = 2 * cuts[i]! + 1;
      const after = i === cutCount - 1 ? 0 : before + 1;
      if (mates[before] === after) continue;
      loss += counts.lossByRemoving(order[before >> 1]!, order[after >> 1]!);
      if (this.standsForEdge(before)) loss += counts.lossByAdding(order[before >> 1]!, order[mates[before]! >> 1]!);
      if (this.standsForEdge(after)) loss += counts.lossByAdding(order[after >> 1]!, order[mates[after]! >> 1]!);
    }
    return loss;
  }

  replaceParent(counts: EdgeFrequencies | undefined): void {
    const { cuts, cutCount, mates } = this.patchwork;
    const { order, weight } = this.parent;
    for (let i = 0; counts !== undefined && i < cutCount; i++) {
      const before = 2 * cuts[i]! + 1;
      const after = i === cutCount - 1 ? 0 : before + 1;
      counts.change(order[before >> 1]!, order[after >> 1]!, -1);
      if (this.standsForEdge(before)) counts.change(order[before >> 1]!, order[mates[before]! >> 1]!, 1);
      if (this.standsForEdge(after)) counts.change(order[after >> 1]!, order[mates[after]! >> 1]!, 1);
    }
    const movedCount = this.patchwork.applyTo(this.parent);
    weight[0]! -= this.gain;
    this.budget.spend(movedCount >> 1);
  }

  /** True for one end of each edge: the one that it leaves by, where it has a direction. */
  private standsForEdge(end: number): boolean {
    return this.graph.directed ? (end & 1) === 1 : end < this.patchwork.mates[end]!;
  }

  private begin(parent: Individual): void {
    this.parent = parent;
    this.gain = 0;
    this.work = 0;
    this.patchwork.clear();
  }

  /** The end by which the parent leaves `from` for `to`. NONE where it, or the child so far, has lost that edge. */
  private endOfEdge(from: number, to: number): number {
    const { positions } = this.parent;
    const { mates } = this.patchwork;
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

  /** Returns false, and changes nothing, where one of the cycle's edges is gone since it was traced. */
  private exchange(cycles: AbCycles, cycle: number): boolean {
    const { patchwork, ends } = this;
    const { nodes, starts } = cycles;
    const first = starts[cycle]!;
    const length = starts[cycle + 1]! - first;
    this.work += 2 * length;
    for (let at = 0; at < length; at += 2) {
      const leaving = this.endOfEdge(nodes[first + at]!, nodes[first + at + 1]!);
      if (leaving === NONE) return false;
      ends[at] = leaving;
      ends[at + 1] = patchwork.mates[leaving]!;
    }
    for (let at = 0, loose = ends[length - 1]!; at < length; loose = ends[at + 1]!, at += 2) {
      patchwork.cutAt(ends[at]!);
      patchwork.join(loose, ends[at]!);
    }
    this.gain += cycles.gains[cycle]!;
    return true;
  }

  private joinRings(cycles: AbCycles, mostBridges: number): boolean {
    const { patchwork, link } = this;
    for (let bridges = 0; patchwork.findRings() > 1; ) {
      this.work += link.find(this.parent, this.gain);
      const bridge = bridges < mostBridges ? this.bestBridge(cycles) : NONE;
      if (bridge !== NONE) {
        this.exchange(cycles, bridge);
        bridges++;
      } else if (link.inside !== NONE) {
        link.apply();
        this.gain -= link.cost;
      } else return false;
    }
    return true;
  }

  /** The cycle that leads out of the smallest ring for the least, if that is less than the link costs. */
  private bestBridge(cycles: AbCycles): number {
    const { gains, count } = cycles;
    let best = NONE;
    let bestGain = -this.link.cost;
    this.work += count;
    for (let cycle = 0; cycle < count; cycle++) {
      if (gains[cycle]! <= bestGain) continue;
      if (!this.leavesSmallestRing(cycles, cycle) || !this.isIntact(cycles, cycle)) continue;
      best = cycle;
      bestGain = gains[cycle]!;
    }
    return best;
  }

  private leavesSmallestRing({ nodes, starts }: AbCycles, cycle: number): boolean {
    const { patchwork } = this;
    const { positions } = this.parent;
    let sides = 0;
    for (let at = starts[cycle]!; at < starts[cycle + 1]! && sides !== 3; at += 2) {
      sides |= patchwork.ringOfSegment[patchwork.segmentOf(positions[nodes[at]!]!)] === patchwork.smallestRing ? 1 : 2;
      this.work += 2;
    }
    return sides === 3;
  }
}
