import { badField } from "../errors.js";
import { checkStopCount, type Reading } from "../formats/reading.js";
import type { Matrix } from "../gen/roundsman/v1/solver.js";
import { LARGEST_MAGNITUDE, type MatrixCosts } from "../problem/costs.js";

export function readMatrix({ cells }: Matrix, field: string, reading: Reading): MatrixCosts {
  const size = Math.sqrt(cells.length);
  if (size === 0) throw badField(field, `${field} is empty`);
  if (!Number.isInteger(size)) throw badField(field, `${field} has ${cells.length} cells, which make no square`);
  checkStopCount(size, "matrix", field, reading);
  return { kind: "matrix", size, cells: new Float64Array(cells) };
}

const KINDS = {
  cost: { least: -LARGEST_MAGNITUDE, rule: `a cost is a number within ±${LARGEST_MAGNITUDE}` },
  time: { least: 0, rule: `a leg's time is a number from 0 to ${LARGEST_MAGNITUDE}` },
};

export function checkCells(matrix: MatrixCosts, kind: keyof typeof KINDS, field: string, reading: Reading): void {
  const { size, cells } = matrix;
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
