/**
 * Reads a workbook's sheet as a CSV file is read. The libraries for xlsx unzip without bound, or lay out every cell up to
 * the last, so the parts are walked here with a zip and an XML library.
 */

import { badField, badFile, quote, quoteSome, ServiceError } from "../../../errors.js";
import type { FileReading } from "../file-reading.js";
import { promiseOf, readSheet } from "../sheet/read.js";
import type { Source } from "../source.js";
import type { Archive } from "../zip.js";
import { readWorkbook, type SheetEntry } from "./workbook.js";
import { Worksheet } from "./worksheet.js";

const MOST_SHEETS_TRIED = 100;

export function readXlsx(archive: Archive, reading: FileReading): Source {
  const workbook = readWorkbook(archive, reading);
  const candidates = candidatesAmong(workbook.sheets, reading.sheet);
  const filled: string[] = [];
  let best: { name: string; sheet: Worksheet; promise: number } | undefined;
  for (const { name, path, isActive } of candidates.slice(0, MOST_SHEETS_TRIED)) {
    const sheet = new Worksheet(archive, workbook, path, reading);
    if (sheet.rows.length === 0) continue;
    filled.push(name);
    // A sheet with a single stop is rather the depot's.
    const promise = promiseOf(sheet, reading) + (isActive ? 0.25 : 0) + (sheet.rows.length > 2 ? 0.5 : 0);
    if (best === undefined || promise > best.promise) best = { name, sheet, promise };
  }
  if (best === undefined)
    throw badFile(`the workbook's sheets are empty: ${quoteSome(candidates.map(({ name }) => name))}`);
  const { name, sheet } = best;
  const others = filled.filter((other) => other !== name);
  const choice = others.length === 0 ? "" : `; for ${quoteSome(others)}, add sheet=${others[0]!.slice(0, 60)}`;
  if (choice !== "") reading.warnings.push(`the sheet ${quote(name)} was read${choice}`);
  if (sheet.hidden.length > 0) {
    const rows = `${sheet.hidden.length} rows, from row ${sheet.hidden[0]} on,`;
    reading.warnings.push(
      `${rows} are hidden or filtered out, but were read like the others; delete those that are not wanted`,
    );
  }
  if (sheet.merged !== undefined) {
    reading.warnings.push(
      `cells that are merged across rows, such as ${quote(sheet.merged)}, count in full for each row`,
    );
  }
  try {
    return readSheet(sheet, reading);
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    throw new ServiceError({ ...error.fault, message: `sheet ${quote(name)}: ${error.message}${choice}` });
  }
}

function candidatesAmong(sheets: readonly SheetEntry[], wanted: string): readonly SheetEntry[] {
  if (sheets.length === 0) throw badFile("the workbook has no sheet");
  if (wanted === "")
    return sheets.some(({ isHidden }) => !isHidden) ? sheets.filter(({ isHidden }) => !isHidden) : sheets;
  const named = sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (named !== undefined) return [named];
  const names = quoteSome(sheets.map(({ name }) => name));
  throw badField("instance.fileOptions.sheet", `there is no sheet ${quote(wanted)}; the workbook has ${names}`);
}
