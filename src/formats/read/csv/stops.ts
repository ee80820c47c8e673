import { badFile, quote, quoteSome } from "../../../errors.js";
import { checkStopCount, type Reading } from "../../reading.js";
import type { Source } from "../source.js";
import { readFileStops, type StopFields } from "../stops.js";
import { type Column, chooseColumns, isAboutTime } from "./headings.js";
import { isNumber, NumberReader, type RefuseCell } from "./numbers.js";
import { filledWidth, type Row, type Table } from "./rows.js";
import { TimeReader } from "./times.js";

const PARTNERS = { lat: "lon", lon: "lat", x: "y", y: "x" } as const;

const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;

type AxisColumn = Column & { readonly role: keyof typeof PARTNERS };

/** A table with one stop in each row below its header. */
export function readStopsTable({ rows: all, delimiter }: Table, headerIndex: number, reading: Reading): Source {
  const header = all[headerIndex]!;
  const rows = all.slice(headerIndex + 1);
  if (rows.length === 0) throw badFile(`line ${header.line} is a header, but there are no stops below it`);
  checkStopCount(rows.length, "points", "instance.file", reading);
  const columns = chooseColumns(header.cells, (fault) => badFile(`line ${header.line}: the columns ${fault}`));
  const axes = axesAmong(columns, header);
  for (const row of all.slice(0, headerIndex)) checkIsTitle(row, axes, header);
  for (const row of rows) checkShape(row, header, columns, delimiter);

  const readerOf = (evidence: readonly Column[]) => {
    const numbers = new NumberReader(delimiter, reading);
    for (const { cells } of rows) for (const { index } of evidence) numbers.note(cells[index] ?? "");
    return numbers;
  };
  const coordinates = readerOf(axes);
  const timeColumns = columns.filter(({ role }) => isAboutTime(role));
  const times = new TimeReader(columns, readerOf(timeColumns.length > 0 ? [...axes, ...timeColumns] : []), reading);
  const idAt = columns.find(({ role }) => role === "id")?.index ?? -1;
  const stops = rows.map(({ line, cells }): StopFields => {
    reading.checkpoint();
    const refuseIn =
      ({ heading }: Column) =>
      (fault: string) =>
        badFile(`line ${line}: column ${quote(heading)} ${fault}`);
    return { id: cells[idAt] ?? "", ...times.read(cells, refuseIn), ...readPlace(cells, axes, coordinates, refuseIn) };
  });
  times.finish();
  checkIsNoTotal(stops, rows.at(-1)!);
  warnOfUnused(header, columns, rows, reading);
  return { ...readFileStops(stops, (index) => `line ${rows[index]!.line}`), isClock: times.isClock };
}

function axesAmong(columns: readonly Column[], header: Row): AxisColumn[] {
  const axes = columns.filter((column): column is AxisColumn => column.role in PARTNERS);
  const lone = axes.find(({ role }) => !axes.some((other) => other.role === PARTNERS[role]));
  if (lone === undefined) return axes;
  const partner = `none for ${PARTNERS[lone.role]} among ${quoteSome(header.cells)}`;
  throw badFile(`line ${header.line}: there is a column ${quote(lone.heading)}, but ${partner}`);
}

/** A stop may lack both coordinates, since a matrix may give its costs. */
function readPlace(
  cells: readonly string[],
  axes: readonly AxisColumn[],
  numbers: NumberReader,
  refuseIn: (column: Column) => RefuseCell,
): Partial<StopFields> {
  const place: Partial<StopFields> = {};
  if (axes.every(({ index }) => !cells[index])) return place;
  for (const axis of axes) {
    const cell = cells[axis.index];
    if (!cell) throw refuseIn(axis)("is empty");
    const isAngle = axis.role === "lat" || axis.role === "lon";
    place[axis.role] = numbers.read(isAngle ? cell.replace(/ ?°$/, "") : cell, refuseIn(axis), isAngle);
  }
  return place;
}

function checkIsTitle({ line, cells }: Row, axes: readonly Column[], header: Row): void {
  if (axes.length === 0 || !axes.every(({ index }) => isNumber(cells[index] ?? ""))) return;
  throw badFile(`line ${line} looks like a stop, but stands above the header in line ${header.line}`);
}

/**
 * Refuses a last row of totals. A real stop may be called Total, so its coordinate must also be the sum of the others.
 */
function checkIsNoTotal(stops: readonly StopFields[], { line }: Row): void {
  const { id, x, lat } = stops.at(-1)!;
  const own = x ?? lat;
  if (!TOTAL.test(id) || own === undefined) return;
  const sum = stops.reduce((total, stop) => total + (stop.x ?? stop.lat ?? 0), -own);
  if (Math.abs(sum - own) <= 0.001 * Math.abs(own)) throw badFile(`line ${line} is a total, not a stop; remove it`);
}

/** A stray delimiter shifts cells into the wrong columns, and a stray quote swallows whole rows. */
function checkShape(row: Row, header: Row, columns: readonly Column[], delimiter: string): void {
  const { line, cells } = row;
  const width = header.cells.length;
  // An unquoted decimal comma shifts a row's cells to the right, which unused columns at the end can hide.
  const mayHideShift = () =>
    delimiter === "," &&
    !columns.some(({ index }) => index === width - 1) &&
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

function warnOfUnused(header: Row, columns: readonly Column[], rows: readonly Row[], { warnings }: Reading): void {
  const isFilled = new Uint8Array(header.cells.length);
  for (const { cells } of rows)
    for (let index = 0; index < cells.length; index++) if (cells[index]) isFilled[index] = 1;
  const unused = header.cells.flatMap((heading, index) => {
    if (columns.some((column) => column.index === index)) return [];
    return heading || (isFilled[index] ? `column ${index + 1}` : []);
  });
  if (unused.length > 0) warnings.push(`these columns are unused: ${quoteSome(unused)}`);
}
