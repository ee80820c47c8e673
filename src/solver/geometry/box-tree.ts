import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";

export const LEAF_BITS = 3;

/**
 * Nested boxes around runs of stops, which lie close together since they are numbered along a curve. Cell c has
 * the children 2c and 2c + 1. A table's stops have no place, and get no boxes.
 */
export class BoxTree {
  /** Stop s is in the cell `firstLeaf + (s >> LEAF_BITS)`. */
  readonly firstLeaf: number;
  /** Six a cell: the least of each axis, then the most. */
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
    for (let stop = 0; stop < placed; stop++) {
      this.widen(this.firstLeaf + (stop >> LEAF_BITS), graph.points, 3 * stop, 3 * stop);
      budget.spendOrThrow(1);
    }
    for (let cell = 2 * this.firstLeaf - 1; cell > 1; cell--) this.widen(cell >> 1, boxes, 6 * cell, 6 * cell + 3);
  }

  /** No ordinary edge from `stop` into `cell` is lighter. */
  leastWeight(stop: number, cell: number): number {
    const { boxes } = this;
    const { points, leastWeightPerLength } = this.graph;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const value = points[3 * stop + axis]!;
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
