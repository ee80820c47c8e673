/** Rows of cells from a CSV file or a workbook, before it is known whether they hold stops, legs or a matrix. */

import type { Row } from "../table/table.js";

export interface Sheet {
  /** Undefined in a workbook. */
  readonly delimiter: string | undefined;
  /** Each has a cell that is not empty. */
  readonly rows: readonly Row[];
}

export type IsHeading = (cell: string) => boolean;

export const MOST_ROWS_TO_HEADER = 50;

/** "line 3" in a text, and "row 3" in a workbook. */
export const nameRow = ({ line, shown }: Row) => `${shown === undefined ? "line" : "row"} ${line}`;

/** The index of the first row with the most headings, and how many it has. */
export function findHeader(rows: readonly Row[], isHeading: IsHeading): { index: number; count: number } {
  const counts = rows.slice(0, MOST_ROWS_TO_HEADER).map(({ cells }) => cells.filter(isHeading).length);
  const count = Math.max(0, ...counts);
  return { index: counts.indexOf(count), count };
}

/** The length of a row without the empty cells at its end. */
export const filledWidth = ({ cells }: Row) => cells.findLastIndex((cell) => cell !== "") + 1;

export const widthOf = (rows: readonly Row[]) => rows.reduce((widest, row) => Math.max(widest, filledWidth(row)), 0);
