/** Items by their keys, lowest first. */
export class Heap {
  size = 0;
  private readonly items: Int32Array;
  private readonly keys: Int32Array;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
    this.keys = new Int32Array(capacity);
  }

  /** Whether no item has a lower key. */
  wouldLead(key: number): boolean {
    return this.size === 0 || key <= this.keys[0]!;
  }

  push(item: number, key: number): void {
    const { items, keys } = this;
    let at = this.size++;
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent]! > key; at = parent, parent = (at - 1) >> 1) {
      items[at] = items[parent]!;
      keys[at] = keys[parent]!;
    }
    items[at] = item;
    keys[at] = key;
  }

  pop(): number {
    const { items, keys } = this;
    const first = items[0]!;
    const size = --this.size;
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1]! < keys[child]!) child++;
      if (keys[child]! >= keys[size]!) break;
      items[at] = items[child]!;
      keys[at] = keys[child]!;
    }
    items[at] = items[size]!;
    keys[at] = keys[size]!;
    return first;
  }
}
