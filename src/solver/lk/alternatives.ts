/** A record is a step's gain, and three nodes or ranks. */
const RECORD = 4;
const BELOW_ANY_GAIN = -(2 ** 30);

/** The best few next steps at each level of a Lin-Kernighan move, highest gain first. Backtracking tries them in turn. */
export class Alternatives {
  private readonly records: Int32Array;
  private readonly breadths: Int32Array;
  private readonly counts: Int32Array;
  /** The gain that an offer must beat. */
  private readonly thresholds: Int32Array;
  private readonly stride: number;

  /** The first levels keep as many steps as `leadingBreadths` says, and deeper ones keep one. */
  constructor(leadingBreadths: readonly number[], levels: number) {
    this.breadths = Int32Array.from({ length: levels }, (_, level) => leadingBreadths[level] ?? 1);
    this.counts = new Int32Array(levels);
    this.thresholds = new Int32Array(levels);
    this.stride = RECORD * Math.max(...leadingBreadths);
    this.records = new Int32Array(levels * this.stride);
  }

  clear(level: number): void {
    this.counts[level] = 0;
    this.thresholds[level] = BELOW_ANY_GAIN;
  }

  count(level: number): number {
    return this.counts[level]!;
  }

  /** Most offers fail this first test, which is kept short so that V8 inlines it. */
  offer(level: number, gain: number, a: number, b: number, c: number): void {
    if (gain > this.thresholds[level]!) this.insert(level, gain, a, b, c);
  }

  private insert(level: number, gain: number, a: number, b: number, c: number): void {
    const { records, counts } = this;
    const first = level * this.stride;
    const breadth = this.breadths[level]!;
    if (counts[level]! < breadth) counts[level]!++;
    const last = first + RECORD * (counts[level]! - 1);
    let at = last;
    for (; at > first && records[at - RECORD]! < gain; at -= RECORD) {
      for (let part = 0; part < RECORD; part++) records[at + part] = records[at - RECORD + part]!;
    }
    records[at] = gain;
    records[at + 1] = a;
    records[at + 2] = b;
    records[at + 3] = c;
    if (counts[level] === breadth) this.thresholds[level] = records[last]!;
  }

  gain(level: number, index: number): number {
    return this.records[level * this.stride + RECORD * index]!;
  }

  /** Parts 1 to 3 are the numbers that were offered with the gain. */
  read(level: number, index: number, part: number): number {
    return this.records[level * this.stride + RECORD * index + part]!;
  }
}
