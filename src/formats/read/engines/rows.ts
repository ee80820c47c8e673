import { badFile } from "../../../errors.js";
import { rangeOf } from "../../../problem/cost-range.js";
import { isRows, readRows } from "../../json/matrix-rows.js";
import type { JsonObject } from "../../json/object.js";
import { describeJson } from "../../json/parse.js";
import type { Reading } from "../../reading.js";
import type { FileTravel } from "../travel.js";

/** Reads the times under `timesKey` and the `distances` of a reply. Beside times, faulty distances are only warned of. */
export function readRowPair(
  holder: JsonObject,
  timesKey: string,
  reading: Reading,
): Pick<FileTravel, "size" | "times" | "lengths"> {
  const matrixAt = (key: string) => {
    const rows = holder[key];
    if (!isRows(rows)) throw badFile(`the table's ${key} must be an array of rows, not ${describeJson(rows)}`);
    const matrix = readRows(rows, `instance.file.${key}`, reading);
    if (matrix.size === 0) throw badFile(`the table's ${key} has no rows`);
    warnOfNegatives(matrix.cells, matrix.size, key, reading);
    return matrix;
  };
  if (holder[timesKey] == null && holder.distances != null) {
    const { size, cells } = matrixAt("distances");
    return { size, lengths: cells };
  }
  const { size, cells: times } = matrixAt(timesKey);
  if (holder.distances == null) return { size, times };
  const lengths = soundLengths(holder.distances, size, reading);
  if (lengths === undefined)
    reading.warnings.push("the table's distances are unused, since they do not match its times");
  return { size, times, lengths };
}

function soundLengths(rows: unknown, size: number, reading: Reading): Float64Array | undefined {
  const isSound = (row: unknown) =>
    Array.isArray(row) && row.length === size && row.every((cell) => cell === null || typeof cell === "number");
  if (!isRows(rows) || (Array.isArray(rows) && (rows.length !== size || !rows.every(isSound)))) return undefined;
  const matrix = readRows(rows, "instance.file.distances", reading);
  return matrix.size === size ? matrix.cells : undefined;
}

/** No drive takes less than nothing. OSRM gives such cells for stops that are metres apart, and through known bugs. */
function warnOfNegatives(cells: Float64Array, size: number, key: string, { warnings }: Reading): void {
  if (rangeOf({ size, cells }).least >= 0) return;
  let [count, lowest] = [0, 0];
  for (let cell = 0; cell < cells.length; cell++) {
    if (cells[cell]! >= 0 || cell % (size + 1) === 0) continue;
    if (count++ === 0 || cells[cell]! < cells[lowest]!) lowest = cell;
  }
  const place = `${key}[${Math.floor(lowest / size)}][${lowest % size}] is ${cells[lowest]}`;
  const others = count > 1 ? `, the lowest of ${count} negative cells` : "";
  warnings.push(`${place}${others}; a negative cell is used as it is, though no drive can be negative`);
}
