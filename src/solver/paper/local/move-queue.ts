import type { Budget } from "../../core/budget.js";
import { sortedIndices } from "../../core/sorting.js";
import type { MoveSink } from "./scan.js";

export const LONGEST_QUEUE = 2 ** 20;
const SAMPLES = 31;

/** The improving moves of a scan. When it is full, the worse half makes room. */
export class MoveQueue implements MoveSink {
  threshold = 0;
  private readonly gains: Int32Array;
  /** A move's kind is in the two lowest bits, under its i. */
  private readonly kindsAndIs: Int32Array;
  private readonly js: Int32Array;
  private length = 0;

  constructor(capacity: number) {
    this.gains = new Int32Array(capacity);
    this.kindsAndIs = new Int32Array(capacity);
    this.js = new Int32Array(capacity);
  }

  get hasDroppedMoves(): boolean {
    return this.threshold > 0;
  }

  clear(): void {
    this.length = 0;
    this.threshold = 0;
  }

  offer(kind: number, i: number, j: number, gain: number): void {
    if (this.length === this.gains.length) this.dropWorseHalf();
    this.gains[this.length] = gain;
    this.kindsAndIs[this.length] = (i << 2) | kind;
    this.js[this.length++] = j;
  }

  /** Hands over every move, the best first. */
  drain(budget: Budget, take: (kind: number, i: number, j: number, gain: number) => void): void {
    const { gains, kindsAndIs, js } = this;
    const worstFirst = sortedIndices(gains.subarray(0, this.length), budget);
    for (let rank = worstFirst.length - 1; rank >= 0; rank--) {
      const move = worstFirst[rank]!;
      take(kindsAndIs[move]! & 3, kindsAndIs[move]! >> 2, js[move]!, gains[move]!);
      budget.spendOrThrow(2);
    }
  }

  private dropWorseHalf(): void {
    const { gains, kindsAndIs, js, length } = this;
    const sample = Int32Array.from({ length: SAMPLES }, (_, i) => gains[Math.floor((i * length) / SAMPLES)]!);
    const median = sample.sort()[SAMPLES >> 1]!;
    this.threshold = Math.max(this.threshold, median);
    this.length = 0;
    for (let move = 0; move < length; move++) {
      // One move at the median may stay, so that equal gains cannot empty the queue.
      if (gains[move]! < median || (gains[move] === median && this.length > 0)) continue;
      gains[this.length] = gains[move]!;
      kindsAndIs[this.length] = kindsAndIs[move]!;
      js[this.length++] = js[move]!;
    }
  }
}
