import { type Reading, warnOnce } from "../../reading.js";
import type { NumberReader } from "./numbers.js";
import { type Column, refuseIn, type Table } from "./table.js";
import { readTime, timeCell } from "./times.js";

/** The service times of a table, or its parking times. */
export interface Spans {
  /** For each row; NaN where the cell is empty. */
  readonly values: Float64Array;
  /** Some had no unit. */
  readonly hasBare: boolean;
  /** Some were converted to seconds. */
  readonly hasScaled: boolean;
}

export function readSpans(table: Table, columns: readonly Column[], numbers: NumberReader, reading: Reading): Spans {
  const values = new Float64Array(table.rows.length).fill(Number.NaN);
  let [hasBare, hasScaled] = [false, false];
  for (const column of columns) {
    for (const [stop, row] of table.rows.entries()) {
      const cell = timeCell(row, column);
      if (cell === "") continue;
      const refuse = refuseIn(table, row, column);
      const { kind, value } = readTime(cell, column, numbers, refuse);
      if (value < 0) throw refuse(`has ${cell}, but a time must be 0 or more`);
      if (kind === "clock" && !/:.*:/.test(cell)) {
        warnOnce(reading, `${column.role} times with a colon were read as hours first, and then minutes`);
      }
      hasBare ||= kind === "bare" && value !== 0;
      hasScaled ||= kind === "scaled" && value !== Number.parseFloat(cell);
      values[stop] = value;
      reading.checkpoint();
    }
  }
  return { values, hasBare, hasScaled };
}
