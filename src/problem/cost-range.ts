import type { MatrixCosts } from "./costs.js";

/** The extremes of a matrix, but for its diagonal and its forbidden legs. With no other cell, `least` is above `most`. */
export interface CostRange {
  least: number;
  most: number;
  forbids: boolean;
  /** Some cell is NaN. */
  isBroken: boolean;
}

/** The checks of a request and the search's set-up all need the range, and so share one pass over the matrix. */
const known = new WeakMap<Float64Array, CostRange>();

export function rangeOf({ size, cells }: Omit<MatrixCosts, "kind">): Readonly<CostRange> {
  let range = known.get(cells);
  if (range !== undefined) return range;
  range = { least: Infinity, most: -Infinity, forbids: false, isBroken: false };
  for (let diagonal = 0; diagonal < cells.length - 1; diagonal += size + 1)
    widen(range, cells, diagonal + 1, diagonal + size + 1);
  known.set(cells, range);
  return range;
}

/** Whoever changes a cell must call this. */
export function forgetRange(cells: Float64Array): void {
  known.delete(cells);
}

function widen(range: CostRange, cells: Float64Array, first: number, end: number): void {
  let { least, most } = range;
  for (let at = first; at < end; at++) {
    const cost = cells[at]!;
    if (cost >= least && cost <= most) continue;
    if (cost === Infinity) range.forbids = true;
    else if (Number.isNaN(cost)) range.isBroken = true;
    else [least, most] = [Math.min(least, cost), Math.max(most, cost)];
  }
  range.least = least;
  range.most = most;
}
