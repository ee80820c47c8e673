import { NONE } from "../../problem/chains.js";
import type { CandidateList } from "../candidates/candidate-list.js";
import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";
import type { WorkingTour } from "../tour/working-tour.js";
import { Alternatives } from "./alternatives.js";
import { type MoveSearch, WORK_PER_STEP } from "./move-search.js";
import { TrialPath } from "./trial-path.js";

/** How many reversals are tried at the first levels. */
const BREADTHS = [3, 2];
const INSERTION_BREADTH = 2;

/**
 * Lin-Kernighan for symmetric costs. A move cuts the edge (t1, t2), then again and again joins the loose end to
 * a candidate t3 and cuts (t3, t4), while the gain stays positive. Its first step may instead be an Or-opt
 * step, which moves a stretch elsewhere and which no chain of gainful reversals need reach.
 */
export class LinKernighan implements MoveSearch {
  private readonly path: TrialPath;
  private readonly reversals: Alternatives;
  private readonly insertions = new Alternatives([INSERTION_BREADTH], 1);
  /** t3 and t4 of the reversal at each level. */
  private readonly chain: Int32Array;
  private t1 = 0;
  private bestGain = 0;
  private bestDepth = 0;
  private steps = 0;

  constructor(
    private readonly graph: Graph,
    private readonly candidates: CandidateList,
    private readonly tour: WorkingTour,
    private readonly budget: Budget,
    private readonly depth: number,
  ) {
    this.path = new TrialPath(tour.cycle, graph.size, depth);
    this.reversals = new Alternatives(BREADTHS, depth);
    this.chain = new Int32Array(2 * depth);
  }

  improveAt(t1: number): boolean {
    this.t1 = t1;
    this.bestGain = 0;
    this.steps = 1;
    for (let direction = 1; direction >= -1 && this.bestGain === 0; direction -= 2) {
      const t2 = this.tour.cycle.neighbour(t1, direction);
      if (this.tour.isTrusted(t1, t2)) continue;
      const gain = this.graph.weight(t1, t2);
      this.path.open(t2, direction);
      this.tryReversals(0, t2, gain);
      if (this.bestGain > 0) this.applyReversals(0, t2);
      else this.tryInsertions(t2, gain);
    }
    this.tour.weight -= this.bestGain;
    this.budget.spend(this.steps * WORK_PER_STEP);
    return this.bestGain > 0;
  }

  /** `gain` is what the edges cut so far outweigh those added. Returns at the first chain that improves the tour. */
  private tryReversals(level: number, looseEnd: number, gain: number): void {
    const { reversals, candidates } = this;
    this.chooseReversals(level, looseEnd, gain - this.bestGain);
    for (let i = 0, count = reversals.count(level); i < count; i++) {
      const newGain = gain + reversals.gain(level, i);
      const t4 = reversals.read(level, i, 2);
      this.chain[2 * level] = reversals.read(level, i, 1);
      this.chain[2 * level + 1] = t4;
      this.tryClosing(level + 1, t4, newGain);
      if (level + 1 < this.depth && candidates.entries[t4 * candidates.stride]! < newGain - this.bestGain) {
        this.path.reverseBefore(level, reversals.read(level, i, 3), level + 1);
        this.tryReversals(level + 1, t4, newGain);
      }
      if (this.bestGain > 0) return;
    }
  }

  private chooseReversals(level: number, looseEnd: number, allowance: number): void {
    const { path, graph, reversals, t1 } = this;
    const { entries, stride } = this.candidates;
    const looseRank = path.rankOf(looseEnd);
    const end = (looseEnd + 1) * stride - 1;
    reversals.clear(level);
    this.steps++;
    for (let at = looseEnd * stride; at < end && entries[at]! < allowance; at += 2) {
      const t3 = entries[at + 1]!;
      if (t3 === t1) continue;
      const rank = path.rankOf(t3);
      const t4 = path.cuttableBefore(level, t3, rank, looseRank);
      if (t4 === NONE) continue;
      const cut = graph.weight(t3, t4);
      if (cut >= 0) reversals.offer(level, cut - entries[at]!, t3, t4, rank);
    }
  }

  private tryClosing(depth: number, looseEnd: number, gain: number): void {
    const closedGain = gain - this.graph.weight(looseEnd, this.t1);
    if (closedGain > this.bestGain) {
      this.bestGain = closedGain;
      this.bestDepth = depth;
    }
  }

  private applyReversals(firstLevel: number, firstLooseEnd: number): void {
    this.tour.applyTwoOptChain(this.t1, firstLooseEnd, this.chain, 2 * firstLevel, 2 * this.bestDepth);
  }

  /** Cutting after t3 closes t2..t3 into a ring. Joining t4 to a t5 on it, and cutting (t5, t6), opens it again. */
  private tryInsertions(t2: number, gain: number): void {
    const { insertions, path, tour, t1 } = this;
    this.chooseInsertions(t2, gain);
    for (let i = 0; i < insertions.count(0); i++) {
      const newGain = gain + insertions.gain(0, i);
      const t3 = insertions.read(0, i, 1);
      const t5 = insertions.read(0, i, 2);
      const t6 = insertions.read(0, i, 3);
      const keepsDirection = path.rankOf(t6) > path.rankOf(t5);
      if (keepsDirection) path.swapLeading(0, path.rankOf(t5), path.rankOf(t3));
      else path.reverseLeadingPair(path.rankOf(t5), path.rankOf(t3));
      this.tryClosing(1, t6, newGain);
      this.tryReversals(1, t6, newGain);
      if (this.bestGain === 0) continue;

      tour.moveSegment(t1, t2, t3, tour.cycle.neighbour(t3, path.direction), t5, t6, keepsDirection);
      this.applyReversals(1, t6);
      return;
    }
  }

  private chooseInsertions(t2: number, gain: number): void {
    const { path, graph, insertions } = this;
    const { cycle } = this.tour;
    const { entries, stride, counts } = this.candidates;
    insertions.clear(0);
    for (let at = t2 * stride; entries[at]! < gain; at += 2) {
      const t3 = entries[at + 1]!;
      const lateRank = path.rankOf(t3);
      if (t3 === this.t1 || lateRank === 1) continue;
      const t4 = cycle.neighbour(t3, path.direction);
      const firstCut = graph.weight(t3, t4);
      const score = firstCut - entries[at]!;
      const end = t4 * stride + 2 * counts[t4]!;
      this.steps++;
      for (let next = t4 * stride; firstCut >= 0 && next < end && entries[next]! < gain + score; next += 2) {
        const t5 = entries[next + 1]!;
        const rank = path.rankOf(t5);
        if (rank >= lateRank) continue;
        for (let side = rank === 0 ? 1 : -1; side <= 1; side += 2) {
          const t6 = cycle.neighbour(t5, Math.imul(side, path.direction));
          const cut = graph.weight(t5, t6);
          if (cut >= 0) insertions.offer(0, score - entries[next]! + cut, t3, t5, t6);
        }
      }
    }
  }
}
