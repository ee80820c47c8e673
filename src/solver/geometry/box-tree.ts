import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";

export const LEAF_BITS = 3;

/**
 * A bounding-volume hierarchy over the nodes in their own order. Consecutive nodes lie close together, since they are
 * numbered along a Hilbert curve. Cell c has the children 2c and 2c + 1. The nodes of a matrix get no boxes.
 */
export class BoxTree {
  /** Node v is in the cell `firstLeaf + (v >> LEAF_BITS)`. */
  readonly firstLeaf: number;
  /** Six numbers per cell: the minimum of each axis, then the maximum. */
  private readonly boxes: Float64Array;

  constructor(
    private readonly graph: Graph,
    budget: Budget,
  ) {
    const placed = graph.points.length / 3;
    this.firstLeaf = 1 << (32 - Math.clz32(placed >> LEAF_BITS));
    const boxes = new Float64Array(12 * this.firstLeaf);
    for (let at = 0; at < boxes.length; at++) boxes[at] = at % 6 < 3 ? Infinity : -Infinity;
    this.boxes = boxes;
    for (let node = 0; node < placed; node++) {
      this.widen(this.firstLeaf + (node >> LEAF_BITS), graph.points, 3 * node, 3 * node);
      budget.spendOrThrow(1);
    }
    for (let cell = 2 * this.firstLeaf - 1; cell > 1; cell--) this.widen(cell >> 1, boxes, 6 * cell, 6 * cell + 3);
  }

  /** No ordinary edge from `node` into `cell` is lighter. */
  leastWeight(node: number, cell: number): number {
    const { boxes } = this;
    const { points, leastWeightPerLength } = this.graph;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const value = points[3 * node + axis]!;
      const below = boxes[6 * cell + axis]! - value;
      const above = value - boxes[6 * cell + 3 + axis]!;
      if (below > 0) sum += below * below;
      else if (above > 0) sum += above * above;
    }
    // Less 1 for rounding.
    return Math.max(0, (leastWeightPerLength * Math.sqrt(sum) - 1) | 0);
  }

  private widen(cell: number, corners: Float64Array, least: number, most: number): void {
    const { boxes } = this;
    for (let axis = 0, at = 6 * cell; axis < 3; axis++, at++) {
      if (corners[least + axis]! < boxes[at]!) boxes[at] = corners[least + axis]!;
      if (corners[most + axis]! > boxes[at + 3]!) boxes[at + 3] = corners[most + axis]!;
    }
  }
}
