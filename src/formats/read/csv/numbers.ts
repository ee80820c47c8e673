import { quote, type ServiceError } from "../../../errors.js";
import { type Reading, warnOnce } from "../../reading.js";
import { AMBIGUOUS_NUMBER, parseDecimal } from "../../text.js";

type Mark = "." | ",";

/** The error for a cell that `fault`s. It says where the cell is. */
export type RefuseCell = (fault: string) => ServiceError;

/** By decimal mark. The other mark, a space or an apostrophe may set thousands apart. */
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

/** Reads numbers as spreadsheets write them. Where one could be read two ways, the others settle it. */
export class NumberReader {
  private readonly shownMarks = new Set<Mark>();
  /** Beside 870, "1.234" may well be a whole number too. */
  private hasWholes = false;

  constructor(
    private readonly delimiter: string,
    private readonly reading: Reading,
  ) {}

  /** Every cell is to be noted before any is read. */
  note(cell: string): void {
    if (/^\d+$/.test(cell)) {
      this.hasWholes ||= cell.length > 1;
      return;
    }
    const marks = marksThatFit(plainly(cell));
    if (marks.length === 1) this.shownMarks.add(marks[0]!);
  }

  /** `isSmall` says that it cannot be in the thousands, as a latitude cannot. */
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
