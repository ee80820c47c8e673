import type { Reading } from "../reading.js";
import { skipBlanks } from "../text.js";

const SPACE = 32;
const COMMA = 44;
const DOT = 46;
const ZERO = 48;
const OPEN = 91;
const CLOSE = 93;
/** Up to this many digits are summed in 32 bits, which is twice as fast as in doubles. */
const INT32_DIGITS = 9;
/** Up to this many make a whole number that a double holds exactly. */
const EXACT_DIGITS = 15;
const ANY_CELL = /^[ \t\r\n]*(null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)[ \t\r\n]*$/;
const LONGEST_CELL = 1000;

/** A square matrix that was read from JSON, with its cells row by row. A null becomes Infinity. */
export class JsonMatrix {
  constructor(
    readonly size: number,
    readonly cells: Float64Array,
  ) {}

  toJSON(): number[][] {
    const { size, cells } = this;
    return Array.from({ length: size }, (_, row) => [...cells.subarray(row * size, (row + 1) * size)]);
  }
}

/**
 * Reads the matrix that begins at `start`. Compared with `JSON.parse`, this is faster, uses no JavaScript heap and can
 * be cancelled. It returns undefined for anything but a valid square matrix, and leaves the error to the general
 * reader.
 */
export function scanMatrix(
  text: Buffer,
  start: number,
  reading: Reading,
): { matrix: JsonMatrix; end: number } | undefined {
  const size = cellsInRow(text, start);
  if (text[start] !== OPEN || size > reading.ceilings.matrixStops || 2 * size * size > text.length - start) return;
  const cells = new Float64Array(size * size);
  let at = start + 1;
  for (let row = 0; row < size; row++) {
    at = skipBlanks(text, at);
    at = text[at] === OPEN ? scanRow(text, at + 1, cells.subarray(row * size, (row + 1) * size)) : -1;
    if (at === -1) return;
    at = skipBlanks(text, at);
    if (text[at++] !== (row + 1 < size ? COMMA : CLOSE)) return;
    reading.checkpoint();
  }
  return { matrix: new JsonMatrix(size, cells), end: at };
}

function cellsInRow(text: Buffer, start: number): number {
  let count = 1;
  for (let at = start; at < text.length && text[at] !== CLOSE; at++) if (text[at] === COMMA) count++;
  return count;
}

/** Returns the offset after the row's closing bracket, or -1 if the row is malformed. */
function scanRow(bytes: Buffer, start: number, row: Float64Array): number {
  let at = start;
  for (let column = 0; column < row.length && at !== -1; column++) {
    if (bytes[at]! <= SPACE) at = skipBlanks(bytes, at);
    const first = at;
    let code = bytes[at++]! | 0;
    const isZeroFirst = code === ZERO;
    let whole = 0;
    let digits = 0;
    for (; (code - ZERO) >>> 0 < 10; code = bytes[at++]! | 0, digits++) whole = (10 * whole + code - ZERO) | 0;
    let isPlain = digits === 1 || (digits > 1 && !isZeroFirst);
    let divisor = 1;
    if (code === DOT) {
      for (code = bytes[at++]! | 0; (code - ZERO) >>> 0 < 10; code = bytes[at++]! | 0, digits++) {
        whole = (10 * whole + code - ZERO) | 0;
        divisor = (10 * divisor) | 0;
      }
      isPlain &&= bytes[at - 2] !== DOT;
    }
    const separator = column + 1 < row.length ? COMMA : CLOSE;
    if (isPlain && code === separator && digits <= INT32_DIGITS) row[column] = whole / divisor;
    else if (isPlain && code === separator && digits <= EXACT_DIGITS) row[column] = longDecimal(bytes, first, at - 1);
    else at = scanAnyCell(bytes, first, separator, row, column);
  }
  return at;
}

function longDecimal(bytes: Buffer, first: number, end: number): number {
  let whole = 0;
  let divisor = 0;
  for (let at = first; at < end; at++) {
    divisor = bytes[at] === DOT ? 1 : 10 * divisor;
    if (bytes[at] !== DOT) whole = 10 * whole + bytes[at]! - ZERO;
  }
  return whole / (divisor || 1);
}

/** For a cell that is not a plain number. Returns the offset after its separator, or -1. */
function scanAnyCell(bytes: Buffer, first: number, separator: number, row: Float64Array, column: number): number {
  let end = first;
  while (end - first <= LONGEST_CELL && bytes[end] !== separator) end++;
  const cell = bytes[end] === separator ? ANY_CELL.exec(bytes.toString("latin1", first, end))?.[1] : undefined;
  if (cell === undefined) return -1;
  row[column] = cell === "null" ? Infinity : Number(cell);
  return end + 1;
}
