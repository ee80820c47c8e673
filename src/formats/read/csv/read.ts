import { badFile, quote, quoteSome } from "../../../errors.js";
import type { Reading } from "../../reading.js";
import type { Source } from "../source.js";
import { roleOf } from "./headings.js";
import { isText, repeatsLabels } from "./labels.js";
import { readMatrixTable } from "./matrix.js";
import { isNumber } from "./numbers.js";
import { filledWidth, findHeader, type Row, readTable } from "./rows.js";
import { readStopsTable } from "./stops.js";

const isHeading = (cell: string) => !isNumber(cell) && roleOf(cell) !== undefined;

/** A table of stops under a header, or else a matrix. It is the last kind of file to be tried. */
export function readCsv(text: Buffer, reading: Reading): Source {
  const { delimiter, rows: all } = readTable(text, isHeading, reading);
  if (all.length === 0) throw badFile("the file is empty");
  const rows = withoutMargin(all);
  const header = findHeader(rows, isHeading);
  if (header.count > 0 && !isMatrixRow(rows, header)) {
    warnOfTitle(rows.slice(0, header.index), reading);
    return readStopsTable({ delimiter, rows: all }, header.index, reading);
  }
  if (!rows.some(({ cells }) => cells.some(isNumber))) {
    const start = quote(rows[0]!.cells.join(delimiter));
    throw badFile(
      `the file is neither TSPLIB nor JSON, nor CSV of a matrix or with known headings: it begins ${start}`,
    );
  }
  const titles = titleCount(rows);
  warnOfTitle(rows.slice(0, titles), reading);
  return readMatrixTable({ delimiter, rows: rows.slice(titles) }, reading);
}

/** A matrix may have labels such as "x" or "Start", and "id" in its corner. */
function isMatrixRow(rows: readonly Row[], { index, count }: { index: number; count: number }): boolean {
  const top = titleCount(rows);
  const hasLabelsTwice = repeatsLabels(rows[top]!, rows.slice(top + 1));
  return hasLabelsTwice || (count === 1 && rows[index]!.cells.some(isNumber));
}

/** The rows above a matrix that begin with text, and are too short to be its labels. */
function titleCount(rows: readonly Row[]): number {
  // One row may be too long, and should get an error of its own.
  const widths = rows.map(filledWidth).sort((one, other) => other - one);
  const shortest = Math.max(2, (widths[1] ?? 0) - 1);
  const isTitle = ({ cells }: Row) => cells.filter(Boolean).length < shortest && isText(cells.find(Boolean)!);
  return Math.max(
    0,
    rows.findIndex((row) => !isTitle(row)),
  );
}

/** In a spreadsheet, a table need not begin in the first column. */
function withoutMargin(rows: readonly Row[]): readonly Row[] {
  const margin = rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  const isUpperTriangle = rows.every(({ cells }, index) => cells.findIndex(Boolean) === index + 1);
  return margin === 0 || isUpperTriangle ? rows : rows.map((row) => ({ ...row, cells: row.cells.slice(margin) }));
}

function warnOfTitle(rows: readonly Row[], { warnings }: Reading): void {
  if (rows.length === 0) return;
  const lines = rows.length === 1 ? `line ${rows[0]!.line} is` : `lines ${rows[0]!.line} to ${rows.at(-1)!.line} are`;
  warnings.push(`${lines} unused, as a title: ${quoteSome(rows.map(({ cells }) => cells.filter(Boolean).join(" ")))}`);
}
