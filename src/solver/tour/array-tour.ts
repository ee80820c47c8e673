import { inverseOf } from "../core/orders.js";
import type { Direction, Tour } from "./tour.js";

/** The array representation of a tour: the quickest to read, but a reversal moves up to half of the nodes. */
export class ArrayTour implements Tour {
  private readonly size: number;
  private readonly nodes: Int32Array;
  private readonly positions: Int32Array;

  constructor(order: Int32Array) {
    this.size = order.length;
    this.nodes = order.slice();
    this.positions = inverseOf(order);
  }

  position(node: number): number {
    return this.positions[node]!;
  }

  neighbour(node: number, direction: Direction): number {
    const at = this.positions[node]! + direction;
    return this.nodes[at < 0 ? this.size - 1 : at === this.size ? 0 : at]!;
  }

  reverse(first: number, last: number): boolean {
    const { size } = this;
    const from = this.positions[first]!;
    const to = this.positions[last]!;
    const length = to >= from ? to - from + 1 : to - from + 1 + size;
    if (2 * length <= size) {
      this.swapInwards(from, to, length >> 1);
      return false;
    }
    this.swapInwards(to + 1, from - 1, (size - length) >> 1);
    return true;
  }

  toOrder(): Int32Array {
    return this.nodes.slice();
  }

  private swapInwards(from: number, to: number, swaps: number): void {
    const { size, nodes, positions } = this;
    for (let left = from, right = to, remaining = swaps; remaining > 0; remaining--, left++, right--) {
      if (left === size) left = 0;
      if (right < 0) right = size - 1;
      const leftNode = nodes[left]!;
      const rightNode = nodes[right]!;
      nodes[left] = rightNode;
      nodes[right] = leftNode;
      positions[rightNode] = left;
      positions[leftNode] = right;
    }
  }
}
