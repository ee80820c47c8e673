/**
 * A two-level tour, after Fredman, Johnson and McGeoch as described in Helsgaun 2000, section 5.2. A reversal takes
 * about the square root of the size, and a read takes constant time.
 *
 * The tour is a cycle of blocks. Each is a range of slots in one array, read upwards or downwards. A reversal splits
 * the blocks at its two ends, and turns those between.
 *
 * Departures: blocks are array ranges rather than linked lists. They are never merged or rebalanced; once there are too
 * many, the whole tour is laid out afresh.
 */

import type { Direction, Tour } from "./tour.js";

/** How far the blocks may multiply before they are laid out afresh. */
const BLOCK_GROWTH = 4;

export class TwoLevelTour implements Tour {
  private readonly size: number;
  private readonly blockLength: number;
  private nodes: Int32Array;
  private readonly slotOf: Int32Array;
  private readonly blockOf: Int32Array;

  private blockCount = 0;
  /** Two entries per block, for direction -1 and then 1: its last slot that way, and the next block that way. */
  private readonly endSlot: Int32Array;
  private readonly beyond: Int32Array;
  /** A node's position is its block's base plus sign x slot, less the size where that wraps. */
  private readonly base: Int32Array;
  private readonly sign: Int32Array;

  constructor(order: Int32Array) {
    this.size = order.length;
    this.blockLength = Math.ceil(Math.sqrt(order.length));
    this.nodes = order.slice();
    this.slotOf = new Int32Array(order.length);
    this.blockOf = new Int32Array(order.length);
    const capacity = BLOCK_GROWTH * this.blockLength + 2;
    this.endSlot = new Int32Array(2 * capacity);
    this.beyond = new Int32Array(2 * capacity);
    this.base = new Int32Array(capacity);
    this.sign = new Int32Array(capacity);
    this.cutIntoBlocks();
  }

  position(node: number): number {
    const block = this.blockOf[node]!;
    const position = this.base[block]! + Math.imul(this.sign[block]!, this.slotOf[node]!);
    return position < this.size ? position : position - this.size;
  }

  neighbour(node: number, direction: Direction): number {
    const block = this.blockOf[node]!;
    const slot = this.slotOf[node]!;
    const side = (direction + 1) >> 1;
    if (slot !== this.endSlot[2 * block + side]) return this.nodes[slot + Math.imul(direction, this.sign[block]!)]!;
    return this.nodes[this.endSlot[2 * this.beyond[2 * block + side]! + 1 - side]!]!;
  }

  reverse(first: number, last: number): boolean {
    const length = this.wrap(this.position(last) - this.position(first)) + 1;
    if (2 * length <= this.size) {
      this.reverseSegment(first, last);
      return false;
    }
    if (length < this.size) this.reverseSegment(this.neighbour(last, 1), this.neighbour(first, -1));
    return true;
  }

  toOrder(): Int32Array {
    const { nodes, endSlot } = this;
    const order = new Int32Array(this.size);
    for (let block = 0, at = 0; at < order.length; block = this.beyond[2 * block + 1]!) {
      const step = this.sign[block]!;
      const end = endSlot[2 * block + 1]! + step;
      for (let slot = endSlot[2 * block]!; slot !== end; slot += step) order[at++] = nodes[slot]!;
    }
    return order;
  }

  private reverseSegment(first: number, last: number): void {
    // At most half the tour, so with both ends in one block the segment lies inside it.
    if (this.blockOf[first] === this.blockOf[last]) {
      this.reverseSlots(this.slotOf[first]!, this.slotOf[last]!);
      return;
    }
    if (this.blockCount + 2 > this.base.length) {
      this.nodes = this.toOrder();
      this.cutIntoBlocks();
    }
    this.splitBefore(first);
    this.splitBefore(this.neighbour(last, 1));
    this.reverseBlocks(this.blockOf[first]!, this.blockOf[last]!, this.position(first) + this.position(last));
  }

  private reverseSlots(one: number, other: number): void {
    const { nodes, slotOf } = this;
    for (let low = Math.min(one, other), high = Math.max(one, other); low < high; low++, high--) {
      const lowNode = nodes[low]!;
      const highNode = nodes[high]!;
      nodes[low] = highNode;
      nodes[high] = lowNode;
      slotOf[highNode] = low;
      slotOf[lowNode] = high;
    }
  }

  /** A node at position p moves to `positionSum` - p. */
  private reverseBlocks(first: number, last: number, positionSum: number): void {
    const { endSlot, beyond, base, sign } = this;
    const before = beyond[2 * first]!;
    const after = beyond[2 * last + 1]!;
    for (let block = first; block !== after; ) {
      const next = beyond[2 * block + 1]!;
      beyond[2 * block + 1] = beyond[2 * block]!;
      beyond[2 * block] = next;
      const newFirstSlot = endSlot[2 * block + 1]!;
      endSlot[2 * block + 1] = endSlot[2 * block]!;
      endSlot[2 * block] = newFirstSlot;
      const offset = Math.imul(sign[block]!, newFirstSlot);
      base[block] = this.wrap(positionSum - base[block]! - offset) + offset;
      sign[block] = -sign[block]!;
      block = next;
    }
    this.link(before, last);
    this.link(first, after);
  }

  /** Makes `node` the first of a block. The shorter part becomes the new block, since its nodes must be relabelled. */
  private splitBefore(node: number): void {
    const { endSlot, base } = this;
    const block = this.blockOf[node]!;
    const slot = this.slotOf[node]!;
    const firstSlot = endSlot[2 * block]!;
    const lastSlot = endSlot[2 * block + 1]!;
    if (slot === firstSlot) return;
    const step = this.sign[block]!;
    const before = this.beyond[2 * block]!;
    const after = this.beyond[2 * block + 1]!;
    const start = base[block]! + Math.imul(step, firstSlot);
    const position = this.position(node);
    const added = this.blockCount++;
    const headIsShorter = Math.abs(slot - firstSlot) <= Math.abs(lastSlot - slot);
    const head = headIsShorter ? added : block;
    const tail = headIsShorter ? block : added;
    this.defineBlock(head, firstSlot, slot - step, step, start);
    this.defineBlock(tail, slot, lastSlot, step, position);
    this.link(before, head);
    this.link(head, tail);
    this.link(tail, after);
    const end = endSlot[2 * added + 1]! + step;
    for (let at = endSlot[2 * added]!; at !== end; at += step) this.blockOf[this.nodes[at]!] = added;
  }

  private cutIntoBlocks(): void {
    const { size, blockLength, nodes, slotOf, blockOf } = this;
    this.blockCount = Math.ceil(size / blockLength);
    for (let block = 0; block < this.blockCount; block++) {
      const first = block * blockLength;
      const last = Math.min(size, first + blockLength) - 1;
      this.defineBlock(block, first, last, 1, first);
      this.link(block, (block + 1) % this.blockCount);
      for (let slot = first; slot <= last; slot++) {
        slotOf[nodes[slot]!] = slot;
        blockOf[nodes[slot]!] = block;
      }
    }
  }

  private defineBlock(block: number, firstSlot: number, lastSlot: number, step: number, position: number): void {
    this.endSlot[2 * block] = firstSlot;
    this.endSlot[2 * block + 1] = lastSlot;
    this.sign[block] = step;
    this.base[block] = position - Math.imul(step, firstSlot);
  }

  private link(block: number, next: number): void {
    this.beyond[2 * block + 1] = next;
    this.beyond[2 * next] = block;
  }

  private wrap(position: number): number {
    let wrapped = position;
    while (wrapped < 0) wrapped += this.size;
    return wrapped < this.size ? wrapped : wrapped - this.size;
  }
}
