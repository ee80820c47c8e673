/** The few items with the lowest keys among those offered, lowest first. */
export class Shortlist {
  length = 0;
  /** Pairs of a key and an item. */
  private readonly records: Float64Array;
  private capacity: number;

  constructor(largestCapacity: number) {
    this.records = new Float64Array(2 * largestCapacity);
    this.capacity = largestCapacity;
  }

  /** An offer needs a key below this to get in. */
  get threshold(): number {
    return this.length < this.capacity ? Infinity : this.keyAt(this.length - 1);
  }

  keyAt(index: number): number {
    return this.records[2 * index]!;
  }

  itemAt(index: number): number {
    return this.records[2 * index + 1]! | 0;
  }

  clear(capacity: number): void {
    this.length = 0;
    this.capacity = capacity;
  }

  offer(item: number, key: number): void {
    if (key >= this.threshold) return;
    const { records } = this;
    if (this.length < this.capacity) this.length++;
    let at = 2 * this.length - 2;
    for (; at > 0 && records[at - 2]! > key; at -= 2) {
      records[at] = records[at - 2]!;
      records[at + 1] = records[at - 1]!;
    }
    records[at] = key;
    records[at + 1] = item;
  }
}
