/**
 * Lin-Kernighan for symmetric weights (Lin and Kernighan 1973, as described in Helsgaun 2000, section 3).
 *
 * A move cuts the tour edge (t1, t2), which leaves a path with a loose end at t2. Each step joins the loose end to a
 * candidate t3 and cuts (t3, t4): a 2-opt move, after which t4 is the loose end. The move that is made is the part of
 * the chain that gains most once its loose end is joined to t1.
 *
 * Invariants: the edges cut so far outweigh those added (the gain criterion). A move never cuts an edge that it added,
 * adds one that it cut, or cuts a fixed edge. The tour is untouched until a move is known to gain.
 *
 * Departures from the source:
 * - The depth is bounded, and only three steps are tried at the first level and two at the second.
 * - Where no chain of 2-opt steps gains, the first step may be an Or-opt move instead: a segment of any length is put
 *   elsewhere, in either direction. This is the source's alternate choice of x2.
 * - There is no search for non-sequential moves. The double-bridge kicks of chained.ts supply those.
 */

import { NONE } from "../../problem/chains.js";
import type { CandidateList } from "../candidates/candidate-list.js";
import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";
import type { WorkingTour } from "../tour/working-tour.js";
import { Alternatives } from "./alternatives.js";
import { type MoveSearch, WORK_PER_STEP } from "./move-search.js";
import { TrialPath } from "./trial-path.js";

/** How many 2-opt steps are tried at the first levels. */
const TWO_OPT_BREADTHS = [3, 2];
const OR_OPT_BREADTH = 2;

export class LinKernighan implements MoveSearch {
  private readonly path: TrialPath;
  private readonly twoOptSteps: Alternatives;
  private readonly orOptSteps = new Alternatives([OR_OPT_BREADTH], 1);
  /** t3 and t4 of the 2-opt step at each level. */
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
    this.twoOptSteps = new Alternatives(TWO_OPT_BREADTHS, depth);
    this.chain = new Int32Array(2 * depth);
  }

  improveAt(t1: number): boolean {
    this.t1 = t1;
    this.bestGain = 0;
    this.steps = 1;
    for (let direction = 1; direction >= -1 && this.bestGain === 0; direction -= 2) {
      const t2 = this.tour.cycle.neighbour(t1, direction);
      if (this.tour.isInBestTour(t1, t2)) continue;
      const gain = this.graph.weight(t1, t2);
      this.path.open(t2, direction);
      this.tryTwoOptSteps(0, t2, gain);
      if (this.bestGain > 0) this.applyTwoOptSteps(0, t2);
      else this.tryOrOptSteps(t2, gain);
    }
    this.tour.weight -= this.bestGain;
    this.budget.spend(this.steps * WORK_PER_STEP);
    return this.bestGain > 0;
  }

  /** `gain` is the weight cut so far less the weight added. Returns at the first chain that improves the tour. */
  private tryTwoOptSteps(level: number, looseEnd: number, gain: number): void {
    const { twoOptSteps, candidates } = this;
    this.chooseTwoOptSteps(level, looseEnd, gain - this.bestGain);
    for (let i = 0, count = twoOptSteps.count(level); i < count; i++) {
      const newGain = gain + twoOptSteps.gain(level, i);
      const t4 = twoOptSteps.read(level, i, 2);
      this.chain[2 * level] = twoOptSteps.read(level, i, 1);
      this.chain[2 * level + 1] = t4;
      this.tryClosing(level + 1, t4, newGain);
      if (level + 1 < this.depth && candidates.entries[t4 * candidates.stride]! < newGain - this.bestGain) {
        this.path.reverseBefore(level, twoOptSteps.read(level, i, 3), level + 1);
        this.tryTwoOptSteps(level + 1, t4, newGain);
      }
      if (this.bestGain > 0) return;
    }
  }

  private chooseTwoOptSteps(level: number, looseEnd: number, spareGain: number): void {
    const { path, graph, twoOptSteps, t1 } = this;
    const { entries, stride } = this.candidates;
    const looseRank = path.rankOf(looseEnd);
    const end = (looseEnd + 1) * stride - 1;
    twoOptSteps.clear(level);
    this.steps++;
    for (let at = looseEnd * stride; at < end && entries[at]! < spareGain; at += 2) {
      const t3 = entries[at + 1]!;
      if (t3 === t1) continue;
      const rank = path.rankOf(t3);
      const t4 = path.cuttableBefore(level, t3, rank, looseRank);
      if (t4 === NONE) continue;
      const cut = graph.weight(t3, t4);
      if (cut >= 0) twoOptSteps.offer(level, cut - entries[at]!, t3, t4, rank);
    }
  }

  private tryClosing(depth: number, looseEnd: number, gain: number): void {
    const closedGain = gain - this.graph.weight(looseEnd, this.t1);
    if (closedGain > this.bestGain) {
      this.bestGain = closedGain;
      this.bestDepth = depth;
    }
  }

  private applyTwoOptSteps(firstLevel: number, firstLooseEnd: number): void {
    this.tour.applyTwoOptChain(this.t1, firstLooseEnd, this.chain, 2 * firstLevel, 2 * this.bestDepth);
  }

  /**
   * Cutting on the far side of t3 closes t2..t3 into a subtour. Joining t4 to a t5 on it and cutting (t5, t6) opens it.
   */
  private tryOrOptSteps(t2: number, gain: number): void {
    const { orOptSteps, path, tour, t1 } = this;
    this.chooseOrOptSteps(t2, gain);
    for (let i = 0; i < orOptSteps.count(0); i++) {
      const newGain = gain + orOptSteps.gain(0, i);
      const t3 = orOptSteps.read(0, i, 1);
      const t5 = orOptSteps.read(0, i, 2);
      const t6 = orOptSteps.read(0, i, 3);
      const keepsDirection = path.rankOf(t6) > path.rankOf(t5);
      if (keepsDirection) path.swapLeading(0, path.rankOf(t5), path.rankOf(t3));
      else path.reverseLeadingPair(path.rankOf(t5), path.rankOf(t3));
      this.tryClosing(1, t6, newGain);
      this.tryTwoOptSteps(1, t6, newGain);
      if (this.bestGain === 0) continue;

      tour.moveSegment(t1, t2, t3, tour.cycle.neighbour(t3, path.direction), t5, t6, keepsDirection);
      this.applyTwoOptSteps(1, t6);
      return;
    }
  }

  private chooseOrOptSteps(t2: number, gain: number): void {
    const { path, graph, orOptSteps } = this;
    const { cycle } = this.tour;
    const { entries, stride, counts } = this.candidates;
    orOptSteps.clear(0);
    for (let at = t2 * stride; entries[at]! < gain; at += 2) {
      const t3 = entries[at + 1]!;
      const t3Rank = path.rankOf(t3);
      if (t3 === this.t1 || t3Rank === 1) continue;
      const t4 = cycle.neighbour(t3, path.direction);
      const firstCut = graph.weight(t3, t4);
      const score = firstCut - entries[at]!;
      const end = t4 * stride + 2 * counts[t4]!;
      this.steps++;
      for (let next = t4 * stride; firstCut >= 0 && next < end && entries[next]! < gain + score; next += 2) {
        const t5 = entries[next + 1]!;
        const rank = path.rankOf(t5);
        if (rank >= t3Rank) continue;
        for (let side = rank === 0 ? 1 : -1; side <= 1; side += 2) {
          const t6 = cycle.neighbour(t5, Math.imul(side, path.direction));
          const cut = graph.weight(t5, t6);
          if (cut >= 0) orOptSteps.offer(0, score - entries[next]! + cut, t3, t5, t6);
        }
      }
    }
  }
}
