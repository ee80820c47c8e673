import { badFile, quote } from "../../../errors.js";
import { checkHeapNeed, type Reading } from "../../reading.js";
import type { Sheet } from "../sheet/sheet.js";
import type { XmlElement } from "../xml/walk.js";
import type { Archive } from "../zip.js";
import { numberCell } from "./formats.js";
import { isCellText, isTrue, unescaped, type Workbook, walkPart } from "./workbook.js";

interface FilledRow {
  readonly line: number;
  readonly cells: string[];
  readonly shown: string[];
}

const MOST_COLUMNS = 16_384;
const HEAP_PER_ROW = 300;
const HEAP_PER_CELL = 48;
const REFERENCE = /^\$?([A-Z]{1,3})\$?(\d{1,7})$/i;

/** The rows of one worksheet that have any text. */
export class Worksheet implements Sheet {
  readonly delimiter = undefined;
  readonly rows: FilledRow[] = [];
  /** The numbers of those rows that are hidden, as by a filter. */
  readonly hidden: number[] = [];
  /** The first range whose number or time was copied to the rows below it. */
  merged: string | undefined = undefined;
  private row: FilledRow = { line: 0, cells: [], shown: [] };
  private column = -1;
  private value: string | undefined = undefined;
  private formula: string | undefined = undefined;
  private heap = 0;

  constructor(
    private readonly archive: Archive,
    private readonly workbook: Workbook,
    path: string,
    private readonly reading: Reading,
  ) {
    walkPart(
      archive,
      path,
      { open: (element) => this.open(element), close: (element, text) => this.close(element, text) },
      reading,
    );
  }

  private open({ name, attributes }: XmlElement): void {
    if (name === "row") {
      const line = /^\d{1,7}$/.test(attributes.r ?? "") ? Number(attributes.r) : this.row.line + 1;
      this.row = { line, cells: [], shown: [] };
      this.column = -1;
    } else if (name === "c") {
      this.column = attributes.r === undefined ? this.column + 1 : parseReference(attributes.r).column;
      this.value = this.formula = undefined;
    } else if (name === "mergeCell") {
      this.fillDown(attributes.ref ?? "");
    }
  }

  private close(element: XmlElement, text: string): void {
    const { name, attributes } = element;
    if (name === "v") this.value = text;
    else if (name === "f") this.formula = text;
    else if (isCellText(element)) this.value = (this.value ?? "") + text;
    else if (name === "c" && this.column >= 0) this.put(this.row, this.column, ...this.cellOf(attributes));
    else if (name === "row" && this.row.cells.length > 0) {
      this.heap += HEAP_PER_ROW;
      this.rows.push(this.row);
      if (isTrue(attributes.hidden)) this.hidden.push(this.row.line);
    }
  }

  private cellOf({ t: type = "n", s: style = "0" }: XmlElement["attributes"]): [cell: string, shown?: string] {
    const { value = "", formula, workbook } = this;
    if (value === "" && (formula === undefined || (type === "str" && this.value !== undefined))) return [""];
    // A program that writes formulas need not work them out.
    if (value === "") return [`=${formula} (never calculated)`, `=${formula}`];
    if (type === "n") return numberCell(value, workbook.formatOf(Number(style)), workbook.isFrom1904);
    if (type === "b") return [isTrue(value) ? "TRUE" : "FALSE"];
    // An ISO date. A time alone is given on the day that serial numbers count from.
    if (type === "d") return [value.trim().replace(/^(1899-12-3[01]|1904-01-01)?T|Z$/g, "")];
    if (type !== "s") return [unescaped(value)];
    const text = workbook.strings[Number(value)];
    if (text === undefined)
      throw badFile(`row ${this.row.line} refers to the text ${quote(value)}, which the workbook lacks`);
    this.archive.charge(text.length);
    return [text];
  }

  private put({ cells, shown }: FilledRow, column: number, cell: string, asShown = cell): void {
    if (cell === "") return;
    if (column >= MOST_COLUMNS) throw badFile(`row ${this.row.line} has more than ${MOST_COLUMNS} columns`);
    // The empty cells before it cost nothing in the file, so they are counted here.
    const added = Math.max(1, column + 1 - cells.length);
    this.archive.charge(added);
    this.heap += HEAP_PER_CELL * added;
    checkHeapNeed(this.heap, this.reading);
    while (cells.length < column) cells.push("");
    cells[column] = cell;
    if (asShown !== cell) shown[column] = asShown;
  }

  /** Cells that are merged across rows hold their text once, but it is meant for each row. */
  private fillDown(range: string): void {
    const [first, last = first] = range.split(":", 2).map(parseReference);
    const { rows } = this;
    let [low, high] = [0, rows.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (rows[middle]!.line < first!.line) low = middle + 1;
      else high = middle;
    }
    const { line, cells, shown } = rows[low] ?? this.row;
    const cell = line === first!.line ? cells[first!.column] : undefined;
    for (let at = low + 1; cell && at < rows.length && rows[at]!.line <= last!.line; at++) {
      if (/\d/.test(cell)) this.merged ??= range;
      this.archive.charge(cell.length);
      this.put(rows[at]!, first!.column, cell, shown[first!.column]);
    }
  }
}

function parseReference(reference: string): { column: number; line: number } {
  const [, letters, digits] = REFERENCE.exec(reference) ?? [];
  if (letters === undefined)
    throw badFile(`the workbook has a cell at ${quote(reference)}, which is no place such as B2`);
  let column = 0;
  for (const letter of letters.toUpperCase()) column = 26 * column + letter.charCodeAt(0) - 64;
  return { column: column - 1, line: Number(digits) };
}
