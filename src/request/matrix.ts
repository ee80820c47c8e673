import { badField } from "../errors.js";
import { checkStopCount, type Reading } from "../formats/reading.js";
import type { Matrix } from "../gen/roundsman/v1/solver.js";
import { forgetRange, rangeOf } from "../problem/cost-range.js";
import { type Costs, LARGEST_MAGNITUDE, legCostOf, type MatrixCosts } from "../problem/costs.js";

export function readMatrix({ cells }: Matrix, field: string, reading: Reading): MatrixCosts {
  const size = Math.sqrt(cells.length);
  if (size === 0) throw badField(field, `${field} is empty`);
  if (!Number.isInteger(size)) throw badField(field, `${field} has ${cells.length} cells, which make no square`);
  checkStopCount(size, "matrix", field, reading);
  return { kind: "matrix", size, cells: new Float64Array(cells) };
}

const KINDS = {
  cost: { least: -LARGEST_MAGNITUDE, rule: `a cost is a number within ±${LARGEST_MAGNITUDE}` },
  length: { least: 0, rule: `a leg's length is a number from 0 to ${LARGEST_MAGNITUDE}` },
  time: { least: 0, rule: `a leg's time is a number from 0 to ${LARGEST_MAGNITUDE}` },
};

export function checkCells(matrix: MatrixCosts, kind: keyof typeof KINDS, field: string, reading: Reading): void {
  const { size, cells } = matrix;
  const { least, most, isBroken } = rangeOf(matrix);
  if (least >= KINDS[kind].least && most <= LARGEST_MAGNITUDE && !isBroken) return;
  for (let from = 0; from < size; from++) {
    const row = cells.subarray(from * size, (from + 1) * size);
    const to = firstBadCell(row, from, KINDS[kind].least);
    if (to !== -1) {
      const rule = `${KINDS[kind].rule}, and null or Infinity forbids a leg`;
      throw badField(`${field}[${from}][${to}]`, `the matrix has ${row[to]} in row ${from}, column ${to}; ${rule}`);
    }
    reading.checkpoint();
  }
}

function firstBadCell(row: Float64Array, diagonal: number, least: number): number {
  for (let to = 0; to < row.length; to++) {
    if (!(row[to]! >= least && row[to]! <= LARGEST_MAGNITUDE) && row[to] !== Infinity && to !== diagonal) return to;
  }
  return -1;
}

/**
 * Forbids in the costs and in the other matrices every leg that any of them forbids. Changes matrices in place; costs
 * from coordinates become a new matrix if any leg is forbidden.
 */
export function forbidAlike(costs: Costs, others: readonly MatrixCosts[], reading: Reading): Costs {
  const { size } = costs;
  const forbidsAny = (matrix: Costs) => matrix.kind === "matrix" && rangeOf(matrix).forbids;
  if (![costs, ...others].some(forbidsAny)) return costs;
  const legCost = legCostOf(costs);
  const cells =
    costs.kind === "matrix"
      ? costs.cells
      : new Float64Array(size * size).map((_, at) => legCost(Math.floor(at / size), at % size));
  const copyForbidden = (from: Float64Array, to: Float64Array) => {
    for (let at = from.indexOf(Infinity); at !== -1; at = from.indexOf(Infinity, at + 1)) to[at] = Infinity;
    forgetRange(to);
    reading.checkpoint();
  };
  for (const other of others) copyForbidden(other.cells, cells);
  for (const other of others) copyForbidden(cells, other.cells);
  return { kind: "matrix", size, cells };
}
