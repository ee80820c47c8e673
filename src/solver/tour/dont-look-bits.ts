/** Nodes waiting to be looked at, first in first out, each at most once. */
export class DontLookBits {
  length = 0;
  private head = 0;
  private readonly ring: Int32Array;
  private readonly waiting: Uint8Array;

  constructor(size: number) {
    this.ring = new Int32Array(size);
    this.waiting = new Uint8Array(size);
  }

  push(node: number): void {
    if (this.waiting[node] === 1) return;
    this.waiting[node] = 1;
    const at = this.head + this.length++;
    this.ring[at < this.ring.length ? at : at - this.ring.length] = node;
  }

  pop(): number {
    const node = this.ring[this.head]!;
    this.waiting[node] = 0;
    this.length--;
    if (++this.head === this.ring.length) this.head = 0;
    return node;
  }

  clear(): void {
    while (this.length > 0) this.pop();
  }
}
