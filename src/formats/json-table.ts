import type { Reading } from "./ceilings.js";

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const COMMA = 44;
const DOT = 46;
const ZERO = 48;
const NINE = 57;
const CLOSE = 93;
/** Up to this many digits make a whole number that a double holds exactly. */
const EXACT_DIGITS = 15;
const ANY_CELL = /^[ \t\r\n]*(null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)[ \t\r\n]*$/;
const ROW_START = /[ \t\r\n]*\[/y;
const ROW_SEPARATOR = /[ \t\r\n]*,/y;
const TABLE_END = /[ \t\r\n]*]/y;

/** A square array of rows of numbers, row by row. A null is Infinity. */
export class JsonTable {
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
 * Reads the table that begins at `start`. Against `JSON.parse` this is quicker, takes no heap and can be
 * interrupted. It gives up on all but a faultless table, and leaves the error to the general reader.
 */
export function scanTable(
  text: string,
  start: number,
  reading: Reading,
): { table: JsonTable; end: number } | undefined {
  const { matrixStops } = reading.ceilings;
  const size = text.slice(start, text.indexOf("]", start)).split(",", matrixStops + 1).length;
  if (size > matrixStops || 2 * size * size > text.length - start) return undefined;
  const cells = new Float64Array(size * size);
  let at = start + 1;
  for (let row = 0; row < size; row++) {
    const first = past(ROW_START, text, at);
    const end = text.indexOf("]", first) + 1;
    if (first === 0 || end === 0) return undefined;
    if (!scanRow(Buffer.from(text.slice(first, end)), cells.subarray(row * size, (row + 1) * size))) return undefined;
    at = past(row + 1 < size ? ROW_SEPARATOR : TABLE_END, text, end);
    if (at === 0) return undefined;
    reading.checkpoint();
  }
  return { table: new JsonTable(size, cells), end: at };
}

/** Where a match at `at` ends, or 0. */
function past(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  pattern.test(text);
  return pattern.lastIndex;
}

/** `bytes` end with the row's closing bracket. Bytes are read twice as fast as a string's characters. */
function scanRow(bytes: Buffer, row: Float64Array): boolean {
  for (let column = 0, at = 0; column < row.length; column++, at++) {
    let code = bytes[at]!;
    while (code === SPACE || code === LINE_FEED || code === RETURN || code === TAB) code = bytes[++at]!;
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
    const cell = at === -1 ? undefined : ANY_CELL.exec(bytes.toString("latin1", first, at))?.[1];
    if (cell === undefined) return false;
    row[column] = cell === "null" ? Infinity : Number(cell);
  }
  return true;
}
