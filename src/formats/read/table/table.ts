/** The one table of headings and cells that every file of stops becomes, whatever its format. */

import { badFile, quote, ServiceError } from "../../../errors.js";
import { isAboutVisit, type Meaning } from "./roles.js";

export interface Row {
  /** Where the row stands in its file: its line, from 1, or what `Table.placeOf` needs. */
  readonly line: number;
  /** Trimmed. Numbers and dates are written in full. */
  readonly cells: readonly string[];
  /** In a workbook, the cells that its number formats show otherwise, such as a postcode's leading zero. */
  readonly shown?: readonly string[];
  /** Where the format itself gives the place. */
  readonly position?: { readonly lat: number; readonly lon: number };
  /** A row with two places is listed twice, once for each. */
  readonly end?: "pickup" | "dropoff";
}

export interface Table {
  readonly headings: readonly string[];
  /** At least one. */
  readonly rows: readonly Row[];
  /** What parts the cells, which hints at the decimal mark. */
  readonly delimiter: string;
  /** What the format calls a column, and several. */
  readonly nouns: readonly [one: string, many: string];
  /** For messages: "line 1: ", or empty. */
  readonly headerPlace: string;
  /** For messages: "line 3" or "features[2]". */
  placeOf(row: Row): string;
}

/** A column that has a role. */
export interface Column extends Meaning {
  readonly index: number;
  readonly heading: string;
  /**
   * `columns=` names it, its heading is a standard one, or its role is a guess. A guessed column that cannot be read
   * is left unused; any other is an error.
   */
  readonly origin: "named" | "standard" | "guessed";
}

export const COLUMNS = ["column", "columns"] as const;
export const PROPERTIES = ["the property", "properties"] as const;

/** Empty where the column is about the row's other place. */
export function cellOf({ cells, end }: Row, { index, role, ofPickup }: Column): string {
  return isAboutVisit(role) && ofPickup !== (end === "pickup") ? "" : (cells[index] ?? "");
}

export const shownAt = ({ cells, shown }: Row, index: number) => shown?.[index] ?? cells[index] ?? "";

/** Makes the error for a bad cell: its position, followed by `fault`, such as "is empty". */
export type RefuseCell = (fault: string) => ServiceError;

export class CellError extends ServiceError {
  /** The fault without the column's name, such as "line 3 is empty". */
  readonly brief: string;

  constructor(
    table: Table,
    row: Row,
    readonly column: Column,
    fault: string,
  ) {
    super(badFile(`${table.placeOf(row)}: ${table.nouns[0]} ${quote(column.heading)} ${fault}`).fault);
    this.brief = `${table.placeOf(row)} ${fault}`;
  }
}

export const refuseIn =
  (table: Table, row: Row, column: Column): RefuseCell =>
  (fault) =>
    new CellError(table, row, column, fault);

const SAMPLED_ROWS = 500;

/** Whether most of a column's filled cells pass a test, judged by the first rows. */
export function isMostly({ rows }: Table, index: number, test: (cell: string) => boolean): boolean {
  const filled = rows.slice(0, SAMPLED_ROWS).flatMap(({ cells }) => cells[index] || []);
  return 2 * filled.filter(test).length > filled.length;
}
