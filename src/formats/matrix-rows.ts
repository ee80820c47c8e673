import { badField } from "../errors.js";
import { checkStopCount, type Reading } from "./ceilings.js";
import { describeJson } from "./json.js";

/** Checks that `rows` is square, and returns its number of cells. */
export function countCells(rows: readonly unknown[], field: string, reading: Reading): number {
  const size = rows.length;
  checkStopCount(size, "matrix", field, reading);
  rows.forEach((row, index) => {
    const place = `${field}[${index}]`;
    if (!Array.isArray(row)) throw badField(place, `${place} must be a row of numbers, not ${describeJson(row)}`);
    if (row.length !== size) {
      throw badField(place, `row ${index} has ${row.length} cells, but the matrix has ${size} rows`);
    }
  });
  return size * size;
}

/** Copies rows that `countCells` has passed into `cells`. A null is a forbidden leg. */
export function copyRows<Cells extends number[] | Float64Array>(
  rows: readonly unknown[],
  cells: Cells,
  field: string,
  reading: Reading,
): Cells {
  const size = rows.length;
  for (let from = 0; from < size; from++) {
    const row = rows[from] as readonly unknown[];
    for (let to = 0; to < size; to++) {
      const cell = row[to];
      if (typeof cell === "number") {
        cells[from * size + to] = cell;
      } else if (cell === null || cell === "Infinity") {
        cells[from * size + to] = Infinity;
      } else {
        const place = `${field}[${from}][${to}]`;
        throw badField(place, `${place} must be a number, or null for a forbidden leg, not ${describeJson(cell)}`);
      }
    }
    reading.checkpoint();
  }
  return cells;
}
