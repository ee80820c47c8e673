import { isAscii } from "node:buffer";
import { badFile, quote, type ServiceError } from "../../../errors.js";
import { AMBIGUOUS_NUMBER, parseDecimal } from "../../text.js";

const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const HASH = 35;
const DOT = 46;
const ZERO = 48;
/** Up to this many digits make a whole number that a double holds exactly. */
const EXACT_DIGITS = 15;

/** Longer lines and words are truncated. A valid file has none that matters. */
const LONGEST_TEXT = 4096;
const LONGEST_PEEK = 128;
/** A no-break space, and a stray byte-order mark. */
const ODD_BLANKS = ["\u00a0", "\ufeff"];
/** Separators and quotes that a spreadsheet adds when it saves the file as CSV. */
const CELL_BORDERS = [";", '"'];
const CELLS_IN_SECTION = /_SECTION[\s;":]+[\d.,+-]+[;"]/i;
const LONGEST_HEADER = 65_536;

const isBlank = (code: number) => code <= SPACE;
const isLineEnd = (code: number) => code === LINE_FEED || code === RETURN;

/** Walks a file's text without splitting it, since a matrix may have 25 million numbers. */
export class Scanner {
  line = 1;
  private at = 0;
  private readonly text: Buffer;
  private hasPoint = false;
  private hasDecimalComma = false;
  /** The error for the first comma that could separate thousands. `checkDecimalCommas` decides whether to throw it. */
  private doubtfulComma: ServiceError | undefined = undefined;

  constructor(text: Buffer) {
    const hasCells = CELLS_IN_SECTION.test(text.toString("latin1", 0, LONGEST_HEADER));
    const blanks = [...(isAscii(text) ? [] : ODD_BLANKS), ...(hasCells ? CELL_BORDERS : [])];
    this.text = blanks.length === 0 ? text : withSpacesFor(blanks, text);
  }

  get remaining(): number {
    return this.text.length - this.at;
  }

  fail(message: string, line = this.line): ServiceError {
    return badFile(`line ${line}: ${message}`);
  }

  /** Moves to the next word, past blank lines and comments. Returns false at the end of the text. */
  seekWord(): boolean {
    const { text } = this;
    while (this.at < text.length) {
      const code = text[this.at]!;
      if (code === HASH) {
        this.restOfLine();
        continue;
      }
      if (!isBlank(code)) return true;
      this.at++;
      if (code === LINE_FEED || (code === RETURN && !isLineEnd(text[this.at]!))) this.line++;
    }
    return false;
  }

  /** As `seekWord`, but stays on this line. */
  seekWordOnLine(): boolean {
    for (; this.at < this.text.length; this.at++) {
      const code = this.text[this.at]!;
      if (isLineEnd(code) || code === HASH) return false;
      if (!isBlank(code)) return true;
    }
    return false;
  }

  /** The text that a pattern matches here, without moving on. */
  peek(pattern: RegExp): string | undefined {
    return pattern.exec(this.text.toString("latin1", this.at, this.at + LONGEST_PEEK))?.[0];
  }

  atDigit(): boolean {
    const digit = this.text[this.at]! - ZERO;
    return digit >= 0 && digit <= 9;
  }

  skip(length: number): void {
    this.at += length;
  }

  restOfLine(): string {
    const start = this.at;
    while (this.at < this.text.length && !isLineEnd(this.text[this.at]!)) this.at++;
    return this.textFrom(start).trim();
  }

  /** Reads the word that `seekWord` found, as a number. */
  number(): number {
    const { text } = this;
    const start = this.at;
    let at = start;
    let whole = 0;
    let divisor = 0;
    let digits = 0;
    for (; at < text.length; at++) {
      const code = text[at]!;
      if (code >= ZERO && code <= ZERO + 9) {
        whole = whole * 10 + (code - ZERO);
        divisor *= 10;
        digits++;
      } else if (code === DOT && divisor === 0) {
        divisor = 1;
        this.hasPoint = true;
      } else {
        break;
      }
    }
    const isPlain = digits > 0 && digits <= EXACT_DIGITS && (at === text.length || isBlank(text[at]!));
    while (at < text.length && !isBlank(text[at]!)) at++;
    this.at = at;
    return isPlain ? whole / (divisor || 1) : this.uncommonNumber(this.textFrom(start));
  }

  /**
   * Call at the end of the file. Returns whether numbers had decimal commas, and throws if a comma is still ambiguous.
   */
  checkDecimalCommas(): boolean {
    if (this.doubtfulComma !== undefined && (this.hasPoint || !this.hasDecimalComma)) throw this.doubtfulComma;
    return this.hasDecimalComma;
  }

  private textFrom(start: number): string {
    const isCut = this.at - start > LONGEST_TEXT;
    return this.text.toString("utf8", start, isCut ? start + LONGEST_TEXT : this.at) + (isCut ? "…" : "");
  }

  private uncommonNumber(word: string): number {
    const signed = word.replace("\u2212", "-");
    const value = parseDecimal(signed.replace(/,(?=\d)/, "."));
    const hint = word.includes(",") ? "; write decimals with a point, and put only spaces between numbers" : "";
    if (!Number.isFinite(value)) throw this.fail(`${quote(word)} is not a number${hint}`);
    if (!word.includes(",")) return value;
    if (!AMBIGUOUS_NUMBER.test(signed)) this.hasDecimalComma = true;
    else this.doubtfulComma ??= this.fail(`the comma in ${quote(word)} may mark decimals or thousands${hint}`);
    return value;
  }
}

function withSpacesFor(blanks: readonly string[], text: Buffer): Buffer {
  const copy = Buffer.from(text);
  for (const blank of blanks.map((sign) => Buffer.from(sign))) {
    for (let at = copy.indexOf(blank); at !== -1; at = copy.indexOf(blank, at)) copy.fill(SPACE, at, at + blank.length);
  }
  return copy;
}
