import { badField } from "../../errors.js";
import { checkStopCount, type Reading } from "../reading.js";
import { parseDecimal } from "../text.js";
import { JsonMatrix } from "./matrix-scanner.js";
import { describeJson } from "./parse.js";

export function isRows(json: unknown): json is unknown[] | JsonMatrix {
  return Array.isArray(json) || json instanceof JsonMatrix;
}

/** Checks that `rows` is a square of numbers. A null is a forbidden leg. */
export function readRows(rows: readonly unknown[] | JsonMatrix, field: string, reading: Reading): JsonMatrix {
  const size = rows instanceof JsonMatrix ? rows.size : rows.length;
  checkStopCount(size, "matrix", field, reading);
  if (rows instanceof JsonMatrix) return rows;
  const checkedRows = rows.map((row, index): unknown[] => {
    const place = `${field}[${index}]`;
    if (!Array.isArray(row)) throw badField(place, `${place} must be a row of numbers, not ${describeJson(row)}`);
    if (row.length === size) return row;
    throw badField(place, `row ${index} has ${row.length} cells, but the matrix has ${size} rows`);
  });
  const cells = new Float64Array(size * size);
  checkedRows.forEach((row, from) => {
    for (let to = 0; to < size; to++) {
      const cell = row[to];
      const cost = costIn(cell);
      if (Number.isNaN(cost)) {
        const place = `${field}[${from}][${to}]`;
        throw badField(place, `${place} must be a number, or null for a forbidden leg, not ${describeJson(cell)}`);
      }
      cells[from * size + to] = cost;
    }
    reading.checkpoint();
  });
  return new JsonMatrix(size, cells);
}

/** proto3 JSON allows a number in quotes. */
function costIn(cell: unknown): number {
  if (cell === null || cell === "Infinity") return Infinity;
  if (typeof cell === "string") return parseDecimal(cell);
  return typeof cell === "number" ? cell : Number.NaN;
}
