/**
 * Don't-look bits (Bentley; see Helsgaun 2000, section 5.4). A node where a search has failed is not tried again until
 * one of its tour edges changes.
 *
 * They are kept as a first-in, first-out queue of the nodes whose bit is off. `push` clears a node's bit, and `pop`
 * takes the next node to try and sets its bit.
 */
export class DontLookBits {
  length = 0;
  private head = 0;
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;

  constructor(size: number) {
    this.queue = new Int32Array(size);
    this.isQueued = new Uint8Array(size);
  }

  push(node: number): void {
    if (this.isQueued[node] === 1) return;
    this.isQueued[node] = 1;
    const at = this.head + this.length++;
    this.queue[at < this.queue.length ? at : at - this.queue.length] = node;
  }

  pop(): number {
    const node = this.queue[this.head]!;
    this.isQueued[node] = 0;
    this.length--;
    if (++this.head === this.queue.length) this.head = 0;
    return node;
  }

  skipAll(): void {
    while (this.length > 0) this.pop();
  }
}
