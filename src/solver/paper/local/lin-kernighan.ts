/**
 * Lin-Kernighan as the paper's Algorithm 1 has it. `auto` uses the faster one in lk/ instead.
 *
 * From a node t1, X edges are cut and Y edges added in turn while the gain G stays positive, and the first shorter tour
 * is taken. Only the choices of X1, Y1, X2 and Y2 are backtracked. The depth has no bound, and every node is a
 * candidate.
 *
 * Where the paper is silent, Y edges are tried shortest first, and both choices of X2 are tried.
 */

import { NONE } from "../../../problem/chains.js";
import { WORK_PER_STEP } from "../../lk/move-search.js";
import { TrialPath } from "../../lk/trial-path.js";
import { WorkingTour } from "../../tour/working-tour.js";
import { NeighbourScan } from "../near/neighbour-scan.js";
import type { LocalSearch, Run } from "../run.js";

/** Descends until no node, taken as t1, leads to a shorter tour. */
export function linKernighan(run: Run): LocalSearch {
  const { size } = run.graph;
  const scans = [new NeighbourScan(run), new NeighbourScan(run), new NeighbourScan(run)] as const;
  return ({ order, weight }) => {
    const tour = new WorkingTour(run.graph, order, weight);
    const search = new ChainSearch(run, tour, scans);
    // Step 2 leaves the order open. The nodes of the last moves are the likeliest, so they go first.
    for (let inTurn = run.random.below(size), failures = 0; failures < size; ) {
      const isInTurn = tour.active.length === 0;
      if (isInTurn) inTurn = (inTurn + 1) % size;
      if (search.improveFrom(isInTurn ? inTurn : tour.active.pop())) {
        run.moved(tour);
        failures = 0;
      } else if (isInTurn) {
        failures++;
      }
    }
    return run.settled(tour);
  };
}

/** The levels of the trial path: the tour, the path after X2, and two that deeper steps take in turn. */
const TOUR = 0;
const AFTER_X2 = 1;
const DEEP = 2;
const DEEPER = 3;

/** Steps 3 to 7 of Algorithm 1. */
class ChainSearch {
  private readonly path: TrialPath;
  /** For each step of the chain, the end of its Y, then the end of the X after it. */
  private readonly chain: Int32Array;
  private length = 0;
  private t1 = NONE;
  /** The weight of the last X. */
  private cut = 0;
  /** What the closed chain saves. */
  private saving = 0;

  constructor(
    private readonly run: Run,
    private readonly tour: WorkingTour,
    private readonly scans: readonly [y1: NeighbourScan, y2: NeighbourScan, deeper: NeighbourScan],
  ) {
    const { size } = run.graph;
    this.path = new TrialPath(tour.cycle, size, DEEPER, size);
    this.chain = new Int32Array(2 * size);
  }

  improveFrom(t1: number): boolean {
    const { path, tour } = this;
    const y1 = this.scans[0];
    this.t1 = t1;
    for (let direction = 1; direction >= -1; direction -= 2) {
      const t2 = tour.cycle.neighbour(t1, direction);
      const x1 = this.run.distance(t1, t2);
      this.run.budget.spendOrThrow(WORK_PER_STEP);
      path.open(t2, direction);
      for (y1.open(t2); x1 > 0 && y1.next(x1); ) {
        const t3 = y1.node;
        if (t3 === t1 || path.rankOf(t3) === 1) continue;
        if (this.cutTowards(t2, t3, x1 - y1.weight) || this.cutAway(t2, t3, x1 - y1.weight)) {
          tour.weight -= this.saving;
          return true;
        }
      }
    }
    return false;
  }

  /** X2 is the edge of t3 on the side of t2, so the chain could close at once. */
  private cutTowards(t2: number, t3: number, g1: number): boolean {
    const { path } = this;
    const y2 = this.scans[1];
    this.length = 0;
    const t4 = this.addTwoOptStep(TOUR, t2, t3);
    if (t4 === NONE) return false;
    const gain = g1 + this.cut;
    if (this.closes(t4, gain)) return this.applyTwoOptSteps(t2);
    path.reverseBefore(TOUR, path.rankOf(t3), AFTER_X2);
    for (y2.open(t4); y2.next(gain); ) {
      this.length = 1;
      const t6 = this.addTwoOptStep(AFTER_X2, t4, y2.node);
      if (t6 === NONE) continue;
      const newGain = gain - y2.weight + this.cut;
      if (this.closes(t6, newGain) || this.deepen(AFTER_X2, y2.node, t6, newGain)) return this.applyTwoOptSteps(t2);
    }
    return false;
  }

  /** X2 is the other edge of t3, which shuts t2..t3 into a subtour. Y2 must lead into it, and X3 opens it either way. */
  private cutAway(t2: number, t3: number, g1: number): boolean {
    const { path, tour, run, t1 } = this;
    const y2 = this.scans[1];
    const t4 = tour.cycle.neighbour(t3, path.direction);
    const x2 = run.distance(t3, t4);
    if (x2 < 0) return false;
    const t3Rank = path.rankOf(t3);
    for (y2.open(t4); y2.next(g1 + x2); ) {
      const t5 = y2.node;
      const rank = path.rankOf(t5);
      run.budget.spendOrThrow(1);
      if (rank >= t3Rank || (t4 === t1 && t5 === t2)) continue;
      for (let side = 1; side >= (rank === 0 ? 1 : -1); side -= 2) {
        const t6 = tour.cycle.neighbour(t5, side * path.direction);
        const x3 = run.distance(t5, t6);
        if (x3 < 0) continue;
        const gain = g1 + x2 - y2.weight + x3;
        if (side === 1) path.swapLeading(TOUR, rank, t3Rank);
        else path.reverseLeadingPair(rank, t3Rank);
        this.length = 0;
        if (!this.closes(t6, gain) && !this.deepen(AFTER_X2, NONE, t6, gain)) continue;
        tour.moveSegment(t1, t2, t3, t4, t5, t6, side === 1);
        return this.applyTwoOptSteps(t6);
      }
    }
    return false;
  }

  /**
   * Extends the chain with the shortest usable Y, without backtracking. The step at `pending` is not yet on the path.
   */
  private deepen(firstLevel: number, firstPending: number, firstLooseEnd: number, firstGain: number): boolean {
    const { path } = this;
    const y = this.scans[2];
    for (let level = firstLevel, pending = firstPending, looseEnd = firstLooseEnd, gain = firstGain; ; ) {
      y.open(looseEnd);
      if (!y.next(gain)) return false;
      if (pending !== NONE) {
        const nextLevel = level === DEEP ? DEEPER : DEEP;
        path.reverseBefore(level, path.rankOf(pending), nextLevel);
        level = nextLevel;
      }
      let nextEnd = this.addTwoOptStep(level, looseEnd, y.node);
      while (nextEnd === NONE && y.next(gain)) nextEnd = this.addTwoOptStep(level, looseEnd, y.node);
      if (nextEnd === NONE) return false;
      gain += this.cut - y.weight;
      pending = y.node;
      looseEnd = nextEnd;
      if (this.closes(looseEnd, gain)) return true;
    }
  }

  /** Adds the Y from `looseEnd` to `node`, and cuts the one X that lets the chain close. Returns the new loose end, or NONE. */
  private addTwoOptStep(level: number, looseEnd: number, node: number): number {
    if (node === this.t1) return NONE;
    this.run.budget.spendOrThrow(WORK_PER_STEP + this.length);
    const nextEnd = this.path.cuttableBefore(level, node, this.path.rankOf(node), this.path.rankOf(looseEnd));
    if (nextEnd === NONE) return NONE;
    this.cut = this.run.distance(node, nextEnd);
    if (this.cut < 0) return NONE;
    this.chain[2 * this.length] = node;
    this.chain[2 * this.length++ + 1] = nextEnd;
    return nextEnd;
  }

  private closes(looseEnd: number, gain: number): boolean {
    // A fixed edge that touches t1 is in the tour already, and saves nothing by being added.
    this.saving = gain - Math.max(0, this.run.distance(looseEnd, this.t1));
    return this.saving > 0;
  }

  private applyTwoOptSteps(firstLooseEnd: number): true {
    this.tour.applyTwoOptChain(this.t1, firstLooseEnd, this.chain, 0, 2 * this.length);
    return true;
  }
}
