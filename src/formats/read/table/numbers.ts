import { quote } from "../../../errors.js";
import { type Reading, warnOnce } from "../../reading.js";
import { AMBIGUOUS_NUMBER, parseDecimal } from "../../text.js";
import type { Column, RefuseCell, Table } from "./table.js";

type Mark = "." | ",";

/** The pattern of a number for each decimal mark. The other mark, a space or an apostrophe may separate thousands. */
const FORMS: Record<Mark, RegExp> = {
  ".": /^[+-]?(?=\.?\d)([1-9]\d{0,2}([, '’]\d{3}){1,9}|\d*)(\.\d*)?(e[+-]?\d+)?$/i,
  ",": /^[+-]?(?=,?\d)([1-9]\d{0,2}([. '’]\d{3}){1,9}|\d*)(,\d+)?(e[+-]?\d+)?$/i,
};
const MARKS: readonly Mark[] = [".", ","];
/** The minus sign, narrow and no-break spaces, and full-width signs and digits. */
const TYPOGRAPHY = /[\u2212\u00a0\u2009\u202f\uff0b-\uff19]/g;

const plainly = (cell: string) =>
  cell.replace(TYPOGRAPHY, (sign) => (sign === "\u2212" ? "-" : sign.normalize("NFKC")));
const marksThatFit = (text: string) => MARKS.filter((mark) => FORMS[mark].test(text));

export const isNumber = (cell: string) => marksThatFit(plainly(cell)).length > 0;

/** Reads numbers as spreadsheets write them. An ambiguous one, such as "1,234", follows the file's other numbers. */
export class NumberReader {
  private readonly shownMarks = new Set<Mark>();
  /** The file has whole numbers such as 870, so "1.234" may mean 1234. */
  private hasWholes = false;

  constructor(
    private readonly delimiter: string,
    private readonly reading: Reading,
  ) {}

  /** Collects evidence of the decimal mark. Call it for every cell before the first `read`. */
  note(cell: string): void {
    if (/^\d+$/.test(cell)) {
      this.hasWholes ||= cell.length > 1;
      return;
    }
    const marks = marksThatFit(plainly(cell));
    if (marks.length === 1) this.shownMarks.add(marks[0]!);
  }

  /** `isSmall` means that the value is below 1,000, as a latitude is, so a lone mark must be the decimal mark. */
  read(cell: string, refuse: RefuseCell, isSmall = false): number {
    const text = plainly(cell);
    const doubtful = AMBIGUOUS_NUMBER.exec(text)?.[1] as Mark | undefined;
    const mark =
      doubtful === undefined ? marksThatFit(text)[0] : isSmall ? doubtful : this.settle(doubtful, cell, refuse);
    if (mark === undefined) throw refuse(`has ${quote(cell)}, which is not a number`);
    if (mark === ",") warnOnce(this.reading, "numbers were read with a decimal comma");
    const value = parseDecimal(text.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "").replace(",", "."));
    if (!Number.isFinite(value)) throw refuse(`has ${quote(cell)}, which is too large`);
    return value;
  }

  private settle(mark: Mark, cell: string, refuse: RefuseCell): Mark {
    const { shownMarks, delimiter, hasWholes } = this;
    if (shownMarks.size === 1) return shownMarks.has(".") ? "." : ",";
    const isLikelyDecimal = delimiter === ";" ? !hasWholes : mark === ".";
    if (shownMarks.size === 0 && isLikelyDecimal) {
      if (mark === "." && delimiter !== ",") warnOnce(this.reading, "numbers were read with a decimal point");
      return mark;
    }
    const [whole, fraction] = cell.split(mark);
    const ways = `${whole}${fraction} or ${whole}.${fraction}0`;
    throw refuse(`has ${quote(cell)}, which may mean either of two numbers; write ${ways}`);
  }
}

/** A reader that takes its evidence of the decimal mark from these columns. */
export function numbersIn({ rows, delimiter }: Table, evidence: readonly Column[], reading: Reading): NumberReader {
  const numbers = new NumberReader(delimiter, reading);
  for (const { cells } of rows) for (const { index } of evidence) numbers.note(cells[index] ?? "");
  return numbers;
}

/** A number that a format holds as such, as a cell that no other cell's decimal mark can change. */
export function exactCell(value: number): string {
  const text = String(value);
  return AMBIGUOUS_NUMBER.test(text) ? `${text}0` : text;
}
