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

/** Reads CSV as a table of stops if it has known headings, and otherwise as a matrix. */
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

/** Whether the supposed header is really part of a matrix, whose labels may look like headings: "x", "Start", "id". */
function isMatrixRow(rows: readonly Row[], { index, count }: { index: number; count: number }): boolean {
  const top = titleCount(rows);
  const hasLabelsTwice = repeatsLabels(rows[top]!, rows.slice(top + 1));
  return hasLabelsTwice || (count === 1 && rows[index]!.cells.some(isNumber));
}

/** Counts the title rows above a matrix: those that begin with text and are too short to be its column labels. */
function titleCount(rows: readonly Row[]): number {
  // Go by the second widest row, so that a single overlong row gets its own error later.
  const widths = rows.map(filledWidth).sort((one, other) => other - one);
  const shortest = Math.max(2, (widths[1] ?? 0) - 1);
  const isTitle = ({ cells }: Row) => cells.filter(Boolean).length < shortest && isText(cells.find(Boolean)!);
  return Math.max(
    0,
    rows.findIndex((row) => !isTitle(row)),
  );
}

/** Drops empty columns on the left, since a spreadsheet's table need not begin in the first column. */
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
