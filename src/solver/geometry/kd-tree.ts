import type { Budget } from "../core/budget.js";
import type { Shortlist } from "../core/shortlist.js";

const LEAF_SIZE = 10;
export const ANY_QUADRANT = -1;
export const NO_QUADRANT = 4;

/** The quadrant, 0 to 3, that an offset points into. A zero offset gives NO_QUADRANT. */
export function quadrantOf(dx: number, dy: number): number {
  if (dx > 0 && dy >= 0) return 0;
  if (dy > 0) return 1;
  if (dx < 0) return 2;
  return dy < 0 ? 3 : NO_QUADRANT;
}

/** A k-d tree over some of the nodes, in three dimensions. Cell c has the children 2c and 2c + 1. */
export class KdTree {
  /** The nodes, by slot. Each cell holds a range of slots, which its children halve. */
  readonly nodes: Int32Array;
  private readonly points: Float64Array;
  /** Six numbers per cell: the minimum of each axis, then the maximum. */
  private readonly boxes: Float64Array;

  constructor(allPoints: Float64Array, nodes: Int32Array, budget: Budget) {
    this.nodes = nodes.slice();
    this.points = new Float64Array(3 * nodes.length);
    for (let slot = 0; slot < nodes.length; slot++) {
      for (let axis = 0; axis < 3; axis++) this.points[3 * slot + axis] = allPoints[3 * nodes[slot]! + axis]!;
    }
    const depth = Math.max(0, Math.ceil(Math.log2(nodes.length / LEAF_SIZE)));
    this.boxes = new Float64Array(6 * 2 ** (depth + 1));
    this.build(1, 0, nodes.length, budget);
  }

  /** Offers `found` the nodes nearest to the one in `slot`, from one quadrant around it or from any. */
  nearest(slot: number, quadrant: number, found: Shortlist): void {
    // Starting in the node's own leaf lowers the threshold soonest, and gives coincident points different neighbours.
    this.searchOutwards(1, 0, this.nodes.length, slot, quadrant, found);
  }

  private searchOutwards(cell: number, low: number, high: number, slot: number, quadrant: number, found: Shortlist) {
    const middle = (low + high) >> 1;
    if (high - low <= LEAF_SIZE) {
      this.scanLeaf(low, high, slot, quadrant, found);
    } else if (slot < middle) {
      this.searchOutwards(2 * cell, low, middle, slot, quadrant, found);
      this.search(2 * cell + 1, middle, high, slot, quadrant, found);
    } else {
      this.searchOutwards(2 * cell + 1, middle, high, slot, quadrant, found);
      this.search(2 * cell, low, middle, slot, quadrant, found);
    }
  }

  private search(cell: number, low: number, high: number, slot: number, quadrant: number, found: Shortlist): void {
    if (this.squaredDistanceToBox(cell, slot) >= found.threshold) return;
    if (quadrant !== ANY_QUADRANT && !this.boxReaches(cell, slot, quadrant)) return;
    const middle = (low + high) >> 1;
    if (high - low <= LEAF_SIZE) {
      this.scanLeaf(low, high, slot, quadrant, found);
    } else if (this.squaredDistanceToBox(2 * cell, slot) <= this.squaredDistanceToBox(2 * cell + 1, slot)) {
      this.search(2 * cell, low, middle, slot, quadrant, found);
      this.search(2 * cell + 1, middle, high, slot, quadrant, found);
    } else {
      this.search(2 * cell + 1, middle, high, slot, quadrant, found);
      this.search(2 * cell, low, middle, slot, quadrant, found);
    }
  }

  private scanLeaf(low: number, high: number, slot: number, quadrant: number, found: Shortlist): void {
    const { points } = this;
    const x = points[3 * slot]!;
    const y = points[3 * slot + 1]!;
    const z = points[3 * slot + 2]!;
    for (let other = low; other < high; other++) {
      const dx = points[3 * other]! - x;
      const dy = points[3 * other + 1]! - y;
      const dz = points[3 * other + 2]! - z;
      if (other === slot || (quadrant !== ANY_QUADRANT && quadrantOf(dx, dy) !== quadrant)) continue;
      found.offer(this.nodes[other]!, dx * dx + dy * dy + dz * dz);
    }
  }

  private squaredDistanceToBox(cell: number, slot: number): number {
    const { boxes, points } = this;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = boxes[6 * cell + axis]! - points[3 * slot + axis]!;
      const above = points[3 * slot + axis]! - boxes[6 * cell + 3 + axis]!;
      if (below > 0) sum += below * below;
      else if (above > 0) sum += above * above;
    }
    return sum;
  }

  /** A box reaches into a quadrant if its corner on that side does. */
  private boxReaches(cell: number, slot: number, quadrant: number): boolean {
    const dx = this.boxes[6 * cell + (quadrant === 0 || quadrant === 3 ? 3 : 0)]! - this.points[3 * slot]!;
    const dy = this.boxes[6 * cell + (quadrant < 2 ? 4 : 1)]! - this.points[3 * slot + 1]!;
    return quadrantOf(dx, dy) === quadrant;
  }

  private build(cell: number, low: number, high: number, budget: Budget): void {
    const { boxes, points } = this;
    let widestAxis = 0;
    let widest = 0;
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let slot = low; slot < high; slot++) {
        const value = points[3 * slot + axis]!;
        if (value < least) least = value;
        if (value > most) most = value;
      }
      boxes[6 * cell + axis] = least;
      boxes[6 * cell + 3 + axis] = most;
      if (most - least > widest) {
        widest = most - least;
        widestAxis = axis;
      }
    }
    budget.spendOrThrow(high - low);
    if (high - low <= LEAF_SIZE) return;
    const middle = (low + high) >> 1;
    this.select(middle, low, high - 1, widestAxis);
    this.build(2 * cell, low, middle, budget);
    this.build(2 * cell + 1, middle, high, budget);
  }

  /** Quickselect: afterwards, no slot before `rank` is greater on `axis` than any slot from `rank` on. */
  private select(rank: number, first: number, last: number, axis: number): void {
    const { points } = this;
    for (let left = first, right = last; left < right; ) {
      const pivot = points[3 * ((left + right) >> 1) + axis]!;
      let i = left;
      let j = right;
      while (i <= j) {
        while (points[3 * i + axis]! < pivot) i++;
        while (points[3 * j + axis]! > pivot) j--;
        if (i <= j) this.swap(i++, j--);
      }
      if (j < rank) left = i;
      if (rank < i) right = j;
    }
  }

  private swap(a: number, b: number): void {
    const { nodes, points } = this;
    const node = nodes[a]!;
    nodes[a] = nodes[b]!;
    nodes[b] = node;
    for (let axis = 0; axis < 3; axis++) {
      const value = points[3 * a + axis]!;
      points[3 * a + axis] = points[3 * b + axis]!;
      points[3 * b + axis] = value;
    }
  }
}
