import type { Reading } from "../reading.js";
import { skipBlanks } from "../text.js";

const SPACE = 32;
const COMMA = 44;
const DOT = 46;
const ZERO = 48;
const NINE = 57;
const OPEN = 91;
const CLOSE = 93;
/** Up to this many digits make a whole number that a double holds exactly. */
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
  for (let column = 0; column < row.length; column++, at++) {
    if (bytes[at]! <= SPACE) at = skipBlanks(bytes, at);
    let code = bytes[at]!;
    const first = at;
    let whole = 0;
    for (; code >= ZERO && code <= NINE; code = bytes[++at]!) whole = 10 * whole + (code - ZERO);
    let isPlain = at === first + 1 || (at > first && bytes[first] !== ZERO);
    let divisor = 1;
    if (code === DOT) {
      for (code = bytes[++at]!; code >= ZERO && code <= NINE; code = bytes[++at]!) {
        whole = 10 * whole + (code - ZERO);
        divisor *= 10;
      }
      isPlain &&= divisor > 1;
    }
    const separator = column + 1 < row.length ? COMMA : CLOSE;
    if (isPlain && code === separator && at - first <= EXACT_DIGITS) {
      row[column] = whole / divisor;
      continue;
    }
    at = bytes.indexOf(separator, at);
    if (at === -1 || at - first > LONGEST_CELL) return -1;
    const cell = ANY_CELL.exec(bytes.toString("latin1", first, at))?.[1];
    if (cell === undefined) return -1;
    row[column] = cell === "null" ? Infinity : Number(cell);
  }
  return at;
}
