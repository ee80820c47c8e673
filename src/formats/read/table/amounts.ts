import { quote } from "../../../errors.js";
import { LARGEST_MAGNITUDE } from "../../../problem/costs.js";
import type { Reading } from "../../reading.js";
import { NumberReader } from "./numbers.js";
import { type Column, cellOf, refuseIn, type Table } from "./table.js";

const WITH_UNIT = /^(.*?\d) ?([a-z]{1,12}[23²³]?)\.?$/i;
const HIGHEST_PRIORITY = 2 ** 32 - 1;

/** A column of loads, priorities or skip costs: for each row, NaN if its cell is empty. Only a load may be negative. */
export function readAmounts(table: Table, column: Column, evidence: readonly Column[], reading: Reading): Float64Array {
  const numbers = new NumberReader(table.delimiter, reading);
  const split = (cell: string) =>
    (column.role === "priority" || cell.length > 40 ? undefined : WITH_UNIT.exec(cell)?.slice(1)) ?? [cell];
  // Coordinates are often pasted with points into a sheet whose own numbers have commas.
  const trusted = table.delimiter === ";" ? [column] : [column, ...evidence];
  for (const row of table.rows) for (const known of trusted) numbers.note(split(cellOf(row, known))[0]!);
  let firstUnit: string | undefined;
  return Float64Array.from(table.rows, (row) => {
    const cell = cellOf(row, column);
    if (cell === "" || cell === "-") return Number.NaN;
    const refuse = refuseIn(table, row, column);
    const [amount, unit] = split(cell);
    firstUnit ??= unit;
    if (unit !== undefined && singular(unit) !== singular(firstUnit!)) {
      throw refuse(`has ${quote(cell)}, but other cells are in ${quote(firstUnit!)}; use one unit`);
    }
    const value = numbers.read(amount!, refuse);
    if (column.role === "priority" && value >>> 0 !== value) {
      throw refuse(`has ${quote(cell)}, which is not a whole number from 0 to ${HIGHEST_PRIORITY}`);
    }
    if (Math.abs(value) > LARGEST_MAGNITUDE || (value < 0 && column.role !== "load")) {
      throw refuse(`has ${quote(cell)}, which is not from 0 to ${LARGEST_MAGNITUDE}`);
    }
    reading.checkpoint();
    return value;
  });
}

const singular = (unit: string) => unit.toLowerCase().replace(/e?s$|e$/, "");
