import { CsvError, parse } from "csv-parse/sync";
import { badFile } from "../../../errors.js";
import { checkHeapNeed, type Reading } from "../../reading.js";
import { countSigns } from "../../text.js";
import { isNumber } from "../table/numbers.js";
import { looksLikePlace } from "../table/places.js";
import type { Row } from "../table/table.js";
import { findHeader, type IsHeading, MOST_ROWS_TO_HEADER, type Sheet } from "./sheet.js";

/** In order of preference. The comma is last, since it also occurs inside names and numbers. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_LENGTH = 2 ** 18;
const HEAP_PER_CELL = 48;
const HEAP_PER_ROW = 400;

/** Splits a file into its non-empty rows, using the delimiter that yields the most known headings. */
export function splitCsv(bytes: Buffer, isHeading: IsHeading, reading: Reading): Sheet {
  checkHeapNeed(heapNeed(bytes), reading);
  const text = bytes.toString().replace(/\r{0,2}\n|\r/g, "\n");
  // Excel's way to name the delimiter.
  const [declaration = "", declared] = /^"?sep=([^"\n])"?[,;\t ]*(?=\n)/i.exec(text) ?? [];
  const delimiter = declared ?? guessDelimiter(text.slice(0, SAMPLE_LENGTH), isHeading);
  const rows: Row[] = [];
  const brokenLine = split(text.slice(declaration.length), delimiter, undefined, (row) => {
    reading.checkpoint();
    rows.push(row);
  });
  if (brokenLine !== undefined)
    throw badFile(`line ${brokenLine}: a cell opens with a quote, but does not end with one`);
  return { delimiter, rows };
}

function guessDelimiter(sample: string, isHeading: IsHeading): string {
  const trials = DELIMITERS.filter((delimiter) => sample.includes(delimiter)).map((delimiter) => {
    const rows: Row[] = [];
    split(sample, delimiter, 2 * MOST_ROWS_TO_HEADER, (row) => rows.push(row));
    const cells = rows.flatMap((row) => row.cells);
    const headings = findHeader(rows, isHeading).count;
    const places = rows.filter((row) => row.cells.length > 1 && row.cells.some(looksLikePlace)).length;
    return { delimiter, headings, places, numbers: cells.filter(isNumber).length, cells: cells.length };
  });
  trials.sort(
    (one, other) =>
      other.headings - one.headings ||
      other.places - one.places ||
      other.numbers - one.numbers ||
      other.cells - one.cells,
  );
  return trials[0]?.delimiter ?? ",";
}

/** Passes each non-empty row to `take`. If a broken quote stops the parse, returns the line of that row. */
function split(text: string, delimiter: string, mostRows: number | undefined, take: (row: Row) => void) {
  let line = 1;
  const onRecord = (record: string[], { lines }: { lines: number }) => {
    const cells = record.map((cell) => cell.trim());
    if (cells.some((cell) => cell !== "")) take({ line, cells });
    line = lines + 1;
    return null;
  };
  const lenience = { relax_column_count: true, relax_quotes: true, trim: true, skip_empty_lines: false };
  try {
    parse(text, { ...lenience, delimiter, record_delimiter: "\n", to: mostRows, on_record: onRecord });
    return undefined;
  } catch (error) {
    if (error instanceof CsvError) return line;
    throw error;
  }
}

function heapNeed(bytes: Buffer): number {
  const count = countSigns(bytes);
  const cells = Math.max(...DELIMITERS.map(count));
  return 4 * bytes.length + HEAP_PER_CELL * cells + HEAP_PER_ROW * Math.max(count("\n"), count("\r"));
}
