/** A seeded generator (Marsaglia's xorshift128), in a typed array so that drawing allocates nothing. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number) {
    // Scrambled, so that neighbouring seeds give unrelated streams.
    for (let i = 0; i < 4; i++) {
      let word = (seed + Math.imul(i + 1, 0x9e3779b9)) | 0;
      word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
      word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
      this.state[i] = word ^ (word >>> 16);
    }
  }

  /** At least 0, and less than 1. */
  fraction(): number {
    const { state } = this;
    const oldest = state[0]! ^ (state[0]! << 11);
    const newest = state[3]!;
    state[0] = state[1]!;
    state[1] = state[2]!;
    state[2] = newest;
    state[3] = newest ^ (newest >>> 19) ^ oldest ^ (oldest >>> 8);
    return (state[3]! >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 to `bound` - 1. */
  below(bound: number): number {
    return (this.fraction() * bound) | 0;
  }

  /** Shuffles the first `count` items in place. */
  shuffle(items: Int32Array, count = items.length): void {
    for (let last = count - 1; last > 0; last--) {
      const drawn = this.below(last + 1);
      const item = items[drawn]!;
      items[drawn] = items[last]!;
      items[last] = item;
    }
  }
}
