import { badFile, quote, quoteSome } from "../../../errors.js";
import type { Reading } from "../../reading.js";
import type { FileReading } from "../file-reading.js";
import type { Source } from "../source.js";
import { isInOrder, isNamedBy, parseAssignments } from "../table/assignments.js";
import { showColumns } from "../table/details.js";
import { guessedMeaning, standardMeaning } from "../table/headings.js";
import { isNumber } from "../table/numbers.js";
import { looksLikePlace } from "../table/places.js";
import { isAboutPlace } from "../table/roles.js";
import type { Row } from "../table/table.js";
import { splitCsv } from "./csv.js";
import { isText, repeatsLabels } from "./labels.js";
import { findLegColumns } from "./leg-columns.js";
import { readLegs } from "./legs.js";
import { readMatrixSheet } from "./matrix.js";
import { filledWidth, findHeader, type IsHeading, MOST_ROWS_TO_HEADER, nameRow, type Sheet } from "./sheet.js";
import { readHeadless, readStopsSheet } from "./stops.js";

const isStandard = (cell: string) => !isNumber(cell) && standardMeaning(cell) !== undefined;

function namesPlace(cell: string): boolean {
  const known = isNumber(cell) ? undefined : (standardMeaning(cell) ?? guessedMeaning(cell));
  return known !== undefined && isAboutPlace(known.role);
}

function headingTest({ columns }: FileReading): IsHeading {
  const assignments = parseAssignments(columns);
  return (cell) => assignments.some((named) => isNamedBy(named, cell)) || isStandard(cell) || namesPlace(cell);
}

export const readCsv = (text: Buffer, reading: FileReading) =>
  readSheet(splitCsv(text, headingTest(reading), reading), reading);

/** How likely it is that a workbook's sheet is the one to read: 2 for places, 1 for mostly numbers, else 0. */
export function promiseOf({ rows }: Sheet, reading: FileReading): number {
  const assignments = parseAssignments(reading.columns);
  const isSought = (cell: string) => namesPlace(cell) || assignments.some((named) => isNamedBy(named, cell));
  const header = findHeader(rows, isSought);
  const below = rows[header.index + 1]?.cells ?? [];
  if (header.count > 1 && below.some((cell) => /\d/.test(cell))) return 2;
  if (headerOverPlaces(rows) !== undefined) return 2;
  const last = rows.at(-1)!.cells.filter(Boolean);
  return rows.length > 1 && 3 * last.filter(isNumber).length >= last.length ? 1 : 0;
}

/** Reads rows as legs or as stops if their headings say so, and otherwise as a matrix. */
export function readSheet(sheet: Sheet, reading: FileReading): Source {
  if (sheet.rows.length === 0) throw badFile("the file is empty");
  const rows = withoutMargin(sheet.rows);
  const legs = findLegColumns(rows, namesPlace, reading);
  if (legs !== undefined) {
    warnOfTitle(rows.slice(0, Math.max(0, legs.firstRow - 1)), reading);
    return readLegs({ ...sheet, rows }, legs, reading);
  }
  if (isInOrder(parseAssignments(reading.columns))) return readHeadless({ ...sheet, rows }, reading);
  const header = findHeader(rows, headingTest(reading));
  const isStops = reading.columns !== "" || (header.count > 0 && !isMatrixRow(rows, header));
  const headerIndex = isStops ? header.index : headerOverPlaces(rows);
  if (headerIndex !== undefined) {
    warnOfTitle(rows.slice(0, headerIndex), reading);
    return readStopsSheet(sheet, headerIndex, reading);
  }
  // What is refused from here on is most likely a table whose headings are all unknown.
  const top = titleCount(rows);
  showColumns({ headings: rows[top]!.cells, rows: rows.slice(top + 1) }, [], reading);
  if (!rows.some(({ cells }) => cells.some(isNumber))) {
    const start = quote(rows[0]!.cells.join(sheet.delimiter));
    const advice = "name its columns as in columns=lat:North,lon:East, or with no header columns=id,place";
    throw badFile(
      `the file is neither TSPLIB nor JSON, nor a matrix or a table with known headings: it begins ${start}; ${advice}`,
    );
  }
  warnOfTitle(rows.slice(0, top), reading);
  const matrix = readMatrixSheet({ ...sheet, rows: rows.slice(top) }, reading);
  reading.showColumns?.([]);
  return matrix;
}

/** The row above the first that has a place in one cell, if its own cell there is text. */
function headerOverPlaces(rows: readonly Row[]): number | undefined {
  const first = rows.slice(0, MOST_ROWS_TO_HEADER).findIndex(({ cells }) => cells.some(looksLikePlace));
  return first > 0 && rows[first - 1]!.cells[rows[first]!.cells.findIndex(looksLikePlace)] ? first - 1 : undefined;
}

/** Whether the supposed header is really part of a matrix, whose labels may look like headings: "x", "Start", "id". */
function isMatrixRow(rows: readonly Row[], { index, count }: { index: number; count: number }): boolean {
  const top = titleCount(rows);
  const { cells } = rows[index]!;
  const hasLabelsTwice = repeatsLabels(rows[top]!, rows.slice(top + 1));
  return hasLabelsTwice || (count === 1 && (cells.some(isNumber) || !cells.some(isStandard)));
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
  if (margin === 0 || isUpperTriangle) return rows;
  return rows.map(({ line, cells, shown }) => ({
    line,
    cells: cells.slice(margin),
    ...(shown && { shown: shown.slice(margin) }),
  }));
}

function warnOfTitle(rows: readonly Row[], { warnings }: Reading): void {
  if (rows.length === 0) return;
  const first = nameRow(rows[0]!);
  const lines = rows.length === 1 ? `${first} is` : `${first.replace(" ", "s ")} to ${rows.at(-1)!.line} are`;
  warnings.push(`${lines} unused, as a title: ${quoteSome(rows.map(({ cells }) => cells.filter(Boolean).join(" ")))}`);
}
