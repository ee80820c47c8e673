import { badFile, quote, quoteSome } from "../../../errors.js";
import type { Reading } from "../../reading.js";
import { isNumber } from "../table/numbers.js";
import type { Row } from "../table/table.js";
import { filledWidth, nameRow, widthOf } from "./sheet.js";

export const FORBIDDEN = /^(\+?inf(inity)?|∞|null)$/i;
/** What people leave on a diagonal. */
export const BLANK = /^(|[-–—x]|n\/?a|nan)$/i;

export const HEADINGS_WANTED =
  "a table of stops needs headings such as id, lat and lon, or its columns named as in columns=id,lat,lon (for rows of legs, columns=from,to,cost)";

export const isText = (cell: string) => !isNumber(cell) && !FORBIDDEN.test(cell) && !BLANK.test(cell);

/** A matrix with its labels taken off. */
export interface Grid {
  readonly rows: readonly Row[];
  /** For each stop, the index of the cell in a row that holds the cost to that stop. */
  readonly columns: readonly number[];
  readonly ids: readonly string[];
  /** Rows and columns carry the same labels, so it is surely a matrix. */
  readonly isLabelledTwice: boolean;
}

/** Whether most rows begin with one of the first row's labels. */
export function repeatsLabels(header: Row, rows: readonly Row[]): boolean {
  const labels = new Set(header.cells.map(spelling));
  return 2 * rows.filter(({ cells }) => cells[0] !== "" && labels.has(spelling(cells[0]!))).length > rows.length;
}

/** Moves the column of row labels to the front, and drops other columns of text, such as remarks. */
export function tidyColumns(rows: readonly Row[], { warnings }: Reading): readonly Row[] {
  const [header, ...body] = rows as [Row, ...Row[]];
  const indices = Array.from({ length: widthOf(rows) }, (_, index) => index);
  const cellsAt = (index: number) => body.map(({ cells }) => cells[index] ?? "");
  const wordy = indices.filter(
    (index) => !body.some(({ cells }) => isNumber(cells[index] ?? "")) && cellsAt(index).some(isText),
  );
  const labels = new Set(header.cells.map(spelling));
  const labelsAt = wordy.find((index) => cellsAt(index).every((cell) => cell !== "" && labels.has(spelling(cell))));
  if (labelsAt === undefined && hasLabelsLast(rows, indices.length)) {
    return rows.map((row) => ({
      ...row,
      cells: [row.cells[indices.length - 1]!, ...row.cells.slice(0, indices.length - 1)],
    }));
  }
  if (labelsAt === undefined || wordy.at(-1) === 0) return rows;
  const rowLabels = new Set(cellsAt(labelsAt).map(spelling));
  const remarks = wordy.filter((index) => index !== labelsAt && !rowLabels.has(spelling(header.cells[index] ?? "")));
  const headings = remarks.map((index) => header.cells[index] || `column ${index + 1}`);
  if (remarks.length > 0) warnings.push(`these columns are unused: ${quoteSome(headings)}`);
  const kept = [labelsAt, ...indices.filter((index) => index !== labelsAt && !remarks.includes(index))];
  return rows.map((row) => ({ ...row, cells: kept.map((index) => row.cells[index] ?? "") }));
}

/** A square of costs with a label after each row, and none on top. */
const hasLabelsLast = (rows: readonly Row[], width: number) =>
  width === rows.length + 1 && rows.every(({ cells }) => isText(cells[width - 1] ?? "") && !isText(cells[0]!));

/** Separates the labels from the costs. Labels may be above the costs, to their left, or both. */
export function toGrid(all: readonly Row[]): Grid {
  const { top, left } = findLabels(all);
  const rows = top ? all.slice(1) : all;
  const first = left ? 1 : 0;
  const header = all[0]!;
  // Some programs write no corner cell.
  const across = header.cells.slice(
    left && header.cells[0] && filledWidth(header) === rows.length ? 0 : first,
    filledWidth(header),
  );
  const width = top
    ? across.length
    : Math.max(widthOf(rows) - first, Math.min(rows.length, header.cells.length - first));
  if (rows.length !== width) {
    const shape = `the table from ${nameRow(header)} on has ${rows.length} rows of ${width} costs`;
    throw badFile(`${shape}, but a matrix is square, and ${HEADINGS_WANTED}`);
  }
  const down = rows.map(({ cells }) => cells[0]!);
  const columns = top && left ? matchLabels(across, rows, header) : rows.map((_, stop) => stop + first);
  return { rows, columns, ids: left ? down : top ? across : [], isLabelledTwice: top && left };
}

const spelling = (label: string) => label.normalize().toLowerCase();
const isMostlyText = (cells: readonly string[]) => 2 * cells.filter(isText).length > cells.filter(Boolean).length;

function findLabels(rows: readonly Row[]): { top: boolean; left: boolean } {
  const [header, ...rest] = rows as [Row, ...Row[]];
  const [corner, ...across] = header.cells as [string, ...string[]];
  const down = rest.map(({ cells }) => cells[0]!);
  const top = isMostlyText(across);
  const left = isMostlyText(down);
  if (top || left) return { top, left };
  // Numeric labels look like costs, so only the table's shape and its corner cell can reveal them.
  const width = widthOf(rows);
  if (!isNumber(corner) && rest.length > 0 && width === rows.length && repeatsLabels(header, rest)) {
    const hasBlankDiagonal = rest.every(({ cells }, stop) => (cells[stop + 1] ?? "") === corner);
    if (!hasBlankDiagonal) return { top: true, left: true };
    const fix = "write id in the first cell if they are labels, or else 0 on the diagonal";
    throw badFile(`${nameRow(header)}: the first row and column may be labels or costs; ${fix}`);
  }
  return { top: rows.length === width + 1 && across.some(Boolean), left: width === rows.length + 1 };
}

/** Finds each row's column by its label, since the columns may be in a different order. */
function matchLabels(across: readonly string[], rows: readonly Row[], header: Row): number[] {
  if (rows.every(({ cells }, stop) => spelling(cells[0]!) === spelling(across[stop]!)))
    return rows.map((_, i) => i + 1);
  const columnOf = new Map(across.map((label, index) => [spelling(label), index + 1]));
  return rows.map((row) => {
    const { cells } = row;
    const column = columnOf.get(spelling(cells[0]!));
    if (columnOf.delete(spelling(cells[0]!))) return column!;
    throw badFile(`${nameRow(row)}: the row ${quote(cells[0]!)} has no column of its own in ${nameRow(header)}`);
  });
}
