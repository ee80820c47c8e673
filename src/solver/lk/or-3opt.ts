/**
 * Lin-Kernighan for asymmetric weights, where a 2-opt move would change the weight of every edge that it reverses.
 *
 * Each step is an or-3opt move, the one 3-opt move that reverses nothing. It swaps the two segments at the loose end:
 * `t1 t2..t5 t6..t3 t4` becomes `t1 t6..t3 t2..t5 t4`, and t6 is the next loose end.
 *
 * The invariants are those of lin-kernighan.ts, and no segment is ever reversed. Unlike LKH (Helsgaun 2000), it does
 * not turn the instance into a symmetric one of twice the size.
 */

import type { CandidateList, Candidates } from "../candidates/candidate-list.js";
import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";
import type { WorkingTour } from "../tour/working-tour.js";
import { Alternatives } from "./alternatives.js";
import { type MoveSearch, WORK_PER_STEP } from "./move-search.js";
import { TrialPath } from "./trial-path.js";

/** How many swaps are tried at the first level. */
const BREADTHS = [5];

export class Or3opt implements MoveSearch {
  private readonly path: TrialPath;
  private readonly swaps: Alternatives;
  /** t3 to t6 of the swap at each level. */
  private readonly chain: Int32Array;
  private t1 = 0;
  /** The path is read in the direction that the vehicle drives. Otherwise each edge's ends must be swapped. */
  private isForward = true;
  /** The candidates for the loose end, in the direction in which the path is read. */
  private joinable: CandidateList;
  private bestGain = 0;
  private bestDepth = 0;
  private steps = 0;

  constructor(
    private readonly graph: Graph,
    private readonly candidates: Candidates,
    private readonly tour: WorkingTour,
    private readonly budget: Budget,
    private readonly depth: number,
  ) {
    this.path = new TrialPath(tour.cycle, graph.size, depth);
    this.swaps = new Alternatives(BREADTHS, depth);
    this.chain = new Int32Array(4 * depth);
    this.joinable = candidates.incoming;
  }

  improveAt(t1: number): boolean {
    this.t1 = t1;
    this.bestGain = 0;
    this.steps = 1;
    for (let direction = 1; direction >= -1 && this.bestGain === 0; direction -= 2) {
      const t2 = this.tour.cycle.neighbour(t1, direction);
      if (this.tour.isInBestTour(t1, t2)) continue;
      this.isForward = direction === this.tour.forward;
      this.joinable = this.isForward ? this.candidates.incoming : this.candidates.outgoing;
      this.path.open(t2, direction);
      this.trySwaps(0, t2, this.weight(t1, t2));
      if (this.bestGain > 0) this.applySwaps(t2);
    }
    this.tour.weight -= this.bestGain;
    this.budget.spend(this.steps * WORK_PER_STEP);
    return this.bestGain > 0;
  }

  private weight(earlier: number, later: number): number {
    return this.isForward ? this.graph.weight(earlier, later) : this.graph.weight(later, earlier);
  }

  private trySwaps(level: number, looseEnd: number, gain: number): void {
    const { swaps, path, chain } = this;
    this.chooseSwaps(level, looseEnd, gain);
    for (let i = 0, count = swaps.count(level); i < count; i++) {
      const newGain = gain + swaps.gain(level, i);
      const t3 = swaps.read(level, i, 1);
      const t5 = swaps.read(level, i, 2);
      const t6 = swaps.read(level, i, 3);
      chain[4 * level] = t3;
      chain[4 * level + 1] = this.tour.cycle.neighbour(t3, path.direction);
      chain[4 * level + 2] = t5;
      chain[4 * level + 3] = t6;
      const closedGain = newGain - this.weight(this.t1, t6);
      if (closedGain > this.bestGain) {
        this.bestGain = closedGain;
        this.bestDepth = level + 1;
      }
      if (level + 1 < this.depth) {
        path.swapLeading(level, path.rankOf(t5), path.rankOf(t3));
        this.trySwaps(level + 1, t6, newGain);
      }
      if (this.bestGain > 0) return;
    }
  }

  private chooseSwaps(level: number, looseEnd: number, gain: number): void {
    const { path, swaps } = this;
    const { cycle } = this.tour;
    const { entries, stride, counts } = this.joinable;
    const spareGain = gain - this.bestGain;
    const looseRank = path.rankOf(looseEnd);
    swaps.clear(level);
    const end = looseEnd * stride + 2 * counts[looseEnd]!;
    for (let at = looseEnd * stride; at < end && entries[at]! < spareGain; at += 2) {
      const t3 = entries[at + 1]!;
      const t3Rank = path.rankOf(t3);
      const t3Run = path.runOf(level, t3Rank);
      // Neither restore an edge that this move cut, nor cut one that it added.
      if (t3Rank === looseRank - 1 || path.endsRun(t3Run, t3Rank)) continue;
      const t4 = cycle.neighbour(t3, path.direction);
      const firstCut = this.weight(t3, t4);
      if (firstCut < 0) continue;
      const score = firstCut - entries[at]!;
      const nextEnd = t4 * stride + 2 * counts[t4]!;
      this.steps++;
      for (let next = t4 * stride; next < nextEnd && entries[next]! < spareGain + score; next += 2) {
        const t5 = entries[next + 1]!;
        const rank = path.rankOf(t5);
        const run = path.runOf(level, rank);
        if (run > t3Run || (run === t3Run && rank >= t3Rank) || path.endsRun(run, rank)) continue;
        const t6 = cycle.neighbour(t5, path.direction);
        const cut = this.weight(t5, t6);
        if (cut >= 0) swaps.offer(level, score - entries[next]! + cut, t3, t5, t6);
      }
    }
  }

  private applySwaps(t2: number): void {
    const { chain } = this;
    for (let at = 0, looseEnd = t2; at < 4 * this.bestDepth; at += 4) {
      this.tour.swapSegments(this.t1, looseEnd, chain[at + 2]!, chain[at + 3]!, chain[at]!, chain[at + 1]!);
      looseEnd = chain[at + 3]!;
    }
  }
}
