/** A workbook holds dates and times as numbers of days, and only a cell's format tells them from other numbers. */

import type * as Numfmt from "numfmt";
import { DAY, writeClock } from "../../../problem/clock.js";
import { lazyPackage } from "../../lazy.js";
import { exactCell } from "../table/numbers.js";

const numfmt = lazyPackage<typeof Numfmt>("numfmt");

export interface NumberFormat {
  readonly kind: "plain" | "date" | "time" | "datetime";
  /** Undefined for the general format. */
  readonly pattern: string | undefined;
}

const GENERAL: NumberFormat = { kind: "plain", pattern: undefined };
const LONGEST_PATTERN = 255;
/** The serial numbers of 1 January 1970, and of the first day that no spreadsheet has. */
const UNIX_EPOCH = 25_569;
const YEAR_10000 = 2_958_466;
const DAYS_FROM_1900_TO_1904 = 1462;
/** A smaller number of days is a time, such as 26:00, whatever its format. */
const FIRST_REAL_DATE = 61;

/** `pattern` is undefined for the formats that are built in. */
export function numberFormat(id: number, pattern: string | undefined): NumberFormat {
  if (id === 0 && pattern === undefined) return GENERAL;
  const { getFormatFromId, getFormatDateInfo, isValidFormat } = numfmt();
  const code = pattern ?? getFormatFromId(id);
  if (!code || code.length > LONGEST_PATTERN || /^(general|@)$/i.test(code) || !isValidFormat(code)) return GENERAL;
  const { type } = getFormatDateInfo(code);
  return { kind: type === "none" ? "plain" : type, pattern: code };
}

/** A number as a cell that the table's readers take, and as the user sees it. Dates are shown as ISO writes them. */
export function numberCell(
  text: string,
  { kind, pattern }: NumberFormat,
  isFrom1904: boolean,
): [cell: string, shown: string] {
  const value = Number(text);
  if (!Number.isFinite(value)) return [text, text];
  if (kind !== "plain" && value >= 0 && value < YEAR_10000 - DAYS_FROM_1900_TO_1904) {
    const cell =
      value < FIRST_REAL_DATE
        ? writeClock(value * DAY)
        : dateOf(value + (isFrom1904 ? DAYS_FROM_1900_TO_1904 : 0), kind);
    return [cell, cell.replace(/(:\d\d):00$/, "$1")];
  }
  // Spreadsheets show 15 digits, and hold 8.62 as 8.619999999999999.
  const tidy = Number.isInteger(value) ? value : Number(value.toPrecision(15));
  return [
    exactCell(tidy),
    pattern === undefined ? String(tidy) : numfmt().format(pattern, tidy, { throws: false, nbsp: false }).trim(),
  ];
}

function dateOf(serial: number, kind: NumberFormat["kind"]): string {
  const stamp = new Date(1000 * Math.round((serial - UNIX_EPOCH) * DAY)).toISOString();
  return kind === "date" && Number.isInteger(serial)
    ? stamp.slice(0, 10)
    : `${stamp.slice(0, 10)} ${stamp.slice(11, 19)}`;
}
