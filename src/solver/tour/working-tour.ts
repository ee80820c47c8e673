import type { Graph } from "../graph/graph.js";
import { ArrayTour } from "./array-tour.js";
import { DontLookBits } from "./dont-look-bits.js";
import type { Direction, Tour } from "./tour.js";
import { TwoLevelTour } from "./two-level-tour.js";

/** From about this size, the two-level tour's cheaper reversals make up for its dearer reads. */
const TWO_LEVELS_FROM = 8000;

/**
 * A tour under local search, with its weight and its don't-look bits. Every change is made of 2-opt moves, which are
 * journalled after a checkpoint so that they can be undone.
 */
export class WorkingTour {
  readonly cycle: Tour;
  /** The nodes to look at: those whose edges have changed since they were last tried. */
  readonly active: DontLookBits;
  /** The moves below do not update this. Their caller does, since it knows the gain. */
  weight: number;
  /** The direction in `cycle` that the vehicle drives. */
  forward: Direction = 1;
  /**
   * Where set, each node's position in the best tour. No move begins by cutting an edge of that tour: few would gain.
   */
  bestPositions: Int32Array | undefined = undefined;

  /** Three nodes for each 2-opt move since the checkpoint. */
  private journal = new Int32Array(1024);
  private journalLength = 0;
  private journaling = false;
  private checkpointWeight: number;

  constructor(graph: Graph, order: Int32Array, weight = graph.tourWeight(order)) {
    this.cycle = graph.size < TWO_LEVELS_FROM ? new ArrayTour(order) : new TwoLevelTour(order);
    this.active = new DontLookBits(graph.size);
    this.weight = weight;
    this.checkpointWeight = this.weight;
  }

  toOrder(): Int32Array {
    const order = this.cycle.toOrder();
    return this.forward === 1 ? order : order.reverse();
  }

  isInBestTour(from: number, to: number): boolean {
    return this.bestPositions !== undefined && Math.abs(this.bestPositions[from]! - this.bestPositions[to]!) === 1;
  }

  /** Turns `a b..c d`, read in either direction, into `a c..b d`. */
  twoOptMove(a: number, b: number, c: number, d: number): void {
    this.reverseBetween(a, b, c);
    this.active.push(a);
    this.active.push(b);
    this.active.push(c);
    this.active.push(d);
    if (this.journaling) this.record(a, b, c);
  }

  /** Turns `a b..c d..e f` into `a d..e b..c f`, which reverses nothing. */
  swapSegments(a: number, b: number, c: number, d: number, e: number, f: number): void {
    this.twoOptMove(a, b, e, f);
    this.twoOptMove(a, e, d, c);
    this.twoOptMove(e, c, b, f);
  }

  /**
   * A 3-opt move. Cuts (t1, t2), (t3, t4) and (t5, t6), which lies between them, and adds (t2, t3), (t4, t5), (t6, t1).
   */
  moveSegment(t1: number, t2: number, t3: number, t4: number, t5: number, t6: number, t5ComesFirst: boolean): void {
    if (t5ComesFirst) {
      this.swapSegments(t1, t2, t5, t6, t3, t4);
    } else {
      this.twoOptMove(t1, t2, t6, t5);
      this.twoOptMove(t2, t5, t3, t4);
    }
  }

  /**
   * Applies the 2-opt moves of a Lin-Kernighan chain from t1. From `first` up to `end`, `chain` holds each one's t3,
   * which the loose end is joined to, and its t4, which becomes the next loose end.
   */
  applyTwoOptChain(t1: number, firstLooseEnd: number, chain: Int32Array, first: number, end: number): void {
    for (let at = first, looseEnd = firstLooseEnd; at < end; looseEnd = chain[at + 1]!, at += 2) {
      this.twoOptMove(t1, looseEnd, chain[at + 1]!, chain[at]!);
    }
  }

  checkpoint(): void {
    this.journaling = true;
    this.journalLength = 0;
    this.checkpointWeight = this.weight;
  }

  rollBack(): void {
    const { journal } = this;
    for (let at = this.journalLength - 3; at >= 0; at -= 3) {
      this.reverseBetween(journal[at]!, journal[at + 2]!, journal[at + 1]!);
    }
    this.journalLength = 0;
    this.weight = this.checkpointWeight;
  }

  private reverseBetween(outside: number, near: number, far: number): void {
    const { cycle } = this;
    const turnedRound = cycle.neighbour(outside, 1) === near ? cycle.reverse(near, far) : cycle.reverse(far, near);
    if (turnedRound) this.forward = -this.forward;
  }

  private record(a: number, b: number, c: number): void {
    if (this.journalLength + 3 > this.journal.length) {
      const longer = new Int32Array(2 * this.journal.length);
      longer.set(this.journal);
      this.journal = longer;
    }
    this.journal[this.journalLength++] = a;
    this.journal[this.journalLength++] = b;
    this.journal[this.journalLength++] = c;
  }
}
