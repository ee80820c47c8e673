/** The few items with the lowest keys among those offered, lowest first. Ties keep the earlier. */
export class Shortlist {
  readonly items: Int32Array;
  readonly keys: Float64Array;
  length = 0;
  private capacity: number;

  constructor(largestCapacity: number) {
    this.items = new Int32Array(largestCapacity);
    this.keys = new Float64Array(largestCapacity);
    this.capacity = largestCapacity;
  }

  /** An offer needs a key below this to get in. */
  get threshold(): number {
    return this.length < this.capacity ? Infinity : this.keys[this.length - 1]!;
  }

  clear(capacity: number): void {
    this.length = 0;
    this.capacity = capacity;
  }

  offer(item: number, key: number): void {
    if (key >= this.threshold) return;
    const { items, keys } = this;
    let at = this.length < this.capacity ? this.length++ : this.length - 1;
    for (; at > 0 && keys[at - 1]! > key; at--) {
      items[at] = items[at - 1]!;
      keys[at] = keys[at - 1]!;
    }
    items[at] = item;
    keys[at] = key;
  }
}
