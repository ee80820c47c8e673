import { NONE } from "../../problem/chains.js";
import { insertKey } from "../core/sorted-row.js";

/** A record is a step's gain, negated so that the best sorts first, and three nodes or ranks. */
const RECORD = 4;

/** The best few next steps at each level of a Lin-Kernighan move, highest gain first. Backtracking tries them in turn. */
export class Alternatives {
  private readonly records: Int32Array;
  private readonly breadths: Int32Array;
  private readonly counts: Int32Array;
  private readonly stride: number;

  /** The first levels keep as many steps as `leadingBreadths` says, and deeper ones keep one. */
  constructor(leadingBreadths: readonly number[], levels: number) {
    this.breadths = Int32Array.from({ length: levels }, (_, level) => leadingBreadths[level] ?? 1);
    this.counts = new Int32Array(levels);
    this.stride = RECORD * Math.max(...leadingBreadths);
    this.records = new Int32Array(levels * this.stride);
  }

  clear(level: number): void {
    this.counts[level] = 0;
  }

  count(level: number): number {
    return this.counts[level]!;
  }

  offer(level: number, gain: number, a: number, b: number, c: number): void {
    const { records } = this;
    const first = level * this.stride;
    const count = this.counts[level]!;
    const breadth = this.breadths[level]!;
    const at = insertKey(records, first, first + RECORD * count, first + RECORD * breadth, RECORD, 0 - gain);
    if (at === NONE) return;
    records[at + 1] = a;
    records[at + 2] = b;
    records[at + 3] = c;
    if (count < breadth) this.counts[level] = count + 1;
  }

  gain(level: number, index: number): number {
    return 0 - this.records[level * this.stride + RECORD * index]!;
  }

  /** Parts 1 to 3 are the numbers that were offered with the gain. */
  read(level: number, index: number, part: number): number {
    return this.records[level * this.stride + RECORD * index + part]!;
  }
}
