/** A choice is its score and three nodes or ranks. */
const CHOICE = 4;

/** The best few ways to go on at each level of a search, highest score first. */
export class Alternatives {
  private readonly values: Int32Array;
  private readonly breadths: Int32Array;
  private readonly counts: Int32Array;
  private readonly stride: number;

  /** Levels beyond `leadingBreadths` keep one choice. */
  constructor(leadingBreadths: readonly number[], levels: number) {
    this.breadths = Int32Array.from({ length: levels }, (_, level) => leadingBreadths[level] ?? 1);
    this.counts = new Int32Array(levels);
    this.stride = CHOICE * Math.max(...leadingBreadths);
    this.values = new Int32Array(levels * this.stride);
  }

  clear(level: number): void {
    this.counts[level] = 0;
  }

  count(level: number): number {
    return this.counts[level]!;
  }

  offer(level: number, score: number, a: number, b: number, c: number): void {
    const { values } = this;
    const first = level * this.stride;
    const count = this.counts[level]!;
    let at = first + CHOICE * count;
    if (count < this.breadths[level]!) this.counts[level] = count + 1;
    else if (score > values[at - CHOICE]!) at -= CHOICE;
    else return;
    for (; at > first && values[at - CHOICE]! < score; at -= CHOICE) {
      for (let i = 0; i < CHOICE; i++) values[at + i] = values[at - CHOICE + i]!;
    }
    values[at] = score;
    values[at + 1] = a;
    values[at + 2] = b;
    values[at + 3] = c;
  }

  /** Part 0 is the score, and 1 to 3 are what was offered with it. */
  read(level: number, index: number, part: number): number {
    return this.values[level * this.stride + CHOICE * index + part]!;
  }
}
