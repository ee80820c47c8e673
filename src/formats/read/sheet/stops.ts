/** Makes a table of a sheet that has one stop in each row, and refuses rows that are out of shape. */

import { badFile, quote } from "../../../errors.js";
import type { FileReading } from "../file-reading.js";
import type { Source } from "../source.js";
import { isNumber } from "../table/numbers.js";
import { readTable } from "../table/read.js";
import { COLUMNS, type Column, type Row } from "../table/table.js";
import { filledWidth, nameRow, type Sheet, widthOf } from "./sheet.js";

const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;

export function readStopsSheet({ rows: all, delimiter }: Sheet, headerIndex: number, reading: FileReading): Source {
  const header = all[headerIndex]!;
  const rows = all.slice(headerIndex + 1);
  if (rows.length === 0) throw badFile(`${nameRow(header)} is a header, but there are no stops below it`);
  const width = delimiter === undefined ? widthOf(all.slice(headerIndex)) : header.cells.length;
  const headings = Array.from({ length: width }, (_, index) => header.cells[index] ?? "");
  return readRows({ rows, delimiter }, headings, `${nameRow(header)}: `, reading, (columns) => {
    for (const row of all.slice(0, headerIndex)) checkIsTitle(row, columns, header);
    if (delimiter !== undefined) for (const row of rows) checkShape(row, header, columns, delimiter);
  });
}

/** For `columns=` that lists the roles in order. A first row with no digit is a header all the same. */
export function readHeadless({ rows, delimiter }: Sheet, reading: FileReading): Source {
  const first = rows[0]!;
  if (!first.cells.some((cell) => /\d/.test(cell)) && rows[1]?.cells.some((cell) => /\d/.test(cell))) {
    reading.warnings.push(`${nameRow(first)} has no numbers, and was read as a header`);
    return readStopsSheet({ rows, delimiter }, 0, reading);
  }
  const headings = Array.from({ length: widthOf(rows) }, (_, index) => `column ${index + 1}`);
  return readRows({ rows, delimiter }, headings, "", reading, () => {
    // With no header to count against, only the other rows can reveal a stray delimiter.
    const odd =
      delimiter && rows.find((row) => filledWidth(row) > first.cells.length || row.cells.length < filledWidth(first));
    if (odd)
      throw badFile(`${nameRow(odd)} has ${odd.cells.length} cells, but ${nameRow(first)} has ${first.cells.length}`);
  });
}

function readRows(
  { rows, delimiter = "," }: Sheet,
  headings: readonly string[],
  headerPlace: string,
  reading: FileReading,
  checkRows: (columns: readonly Column[]) => void,
): Source {
  const source = readTable(
    { headings, rows, delimiter, nouns: COLUMNS, headerPlace, placeOf: nameRow },
    reading,
    checkRows,
  );
  checkIsNoTotal(source, rows.at(-1)!);
  return source;
}

function checkIsTitle(row: Row, columns: readonly Column[], header: Row): void {
  const axes = columns.filter(({ role }) => ["lat", "lon", "x", "y"].includes(role));
  if (axes.length === 0 || !axes.every(({ index }) => isNumber(row.cells[index] ?? ""))) return;
  throw badFile(`${nameRow(row)} looks like a stop, but stands above the header in ${nameRow(header)}`);
}

/**
 * Refuses a last row of totals. A real stop may be called Total, so its coordinate must also be the sum of the others.
 */
function checkIsNoTotal({ ids = [], places }: Source, last: Row): void {
  if (!TOTAL.test(ids.at(-1) ?? "") || places === undefined) return;
  const own = places.coordinates.at(-3)!;
  const sum = places.coordinates.reduce((total, value, at) => (at % 3 === 0 ? total + value : total), -own);
  if (Math.abs(sum - own) <= 0.001 * Math.abs(own)) throw badFile(`${nameRow(last)} is a total, not a stop; remove it`);
}

/** A stray delimiter shifts cells into the wrong columns, and a stray quote swallows whole rows. */
function checkShape(row: Row, header: Row, columns: readonly Column[], delimiter: string): void {
  const { line, cells } = row;
  const width = header.cells.length;
  // An unquoted decimal comma shifts a row's cells to the right, which unused columns at the end can hide.
  const mayHideShift = () =>
    delimiter === "," &&
    !columns.some(({ index, origin }) => index === width - 1 && origin !== "guessed") &&
    cells[width - 1] !== "" &&
    /(^|,)-?\d+,\d+(,|$)/.test(cells.join());
  if (cells.length > width && (filledWidth(row) > width || mayHideShift())) {
    const hint = `put quotes round a cell that holds ${quote(delimiter)}`;
    throw badFile(
      `line ${line} has ${cells.length} cells, but the header in line ${header.line} has ${width}; ${hint}`,
    );
  }
  cells.forEach((cell, index) => {
    if (!cell.includes("\n")) return;
    const widths = cell.split("\n").map((part) => part.split(delimiter).length);
    const spansRows = widths[0] === width - index && widths.at(-1) === index + 1;
    if (!spansRows && !widths.slice(1, -1).includes(width)) return;
    throw badFile(`line ${line}: a quote is not closed until line ${line + widths.length - 1}, and so hides rows`);
  });
}
