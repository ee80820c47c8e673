/** A sheet with one leg in each row: from, to, and its cost, duration or distance. */

import { badFile, quote, quoteSome } from "../../../errors.js";
import { parseClock } from "../../../problem/clock.js";
import { checkStopCount } from "../../reading.js";
import type { FileReading } from "../file-reading.js";
import type { Source } from "../source.js";
import { NumberReader } from "../table/numbers.js";
import { type Row, shownAt } from "../table/table.js";
import { secondsIn } from "../time/spans.js";
import { METRES_IN, sourceOfTravel } from "../travel.js";
import { FORBIDDEN } from "./labels.js";
import { LEG_ROLES, type LegColumn, type LegColumns, MEASURES } from "./leg-columns.js";
import { filledWidth, nameRow, type Sheet } from "./sheet.js";

export function readLegs(sheet: Sheet, { firstRow, headings, columns }: LegColumns, reading: FileReading): Source {
  const rows = sheet.rows.slice(firstRow);
  if (rows.length === 0) throw badFile(`${nameRow(sheet.rows.at(-1)!)} is a header, but there are no legs below it`);
  const long = rows.find((row) => sheet.delimiter && filledWidth(row) > headings.length);
  if (long) throw badFile(`${nameRow(long)} has ${filledWidth(long)} cells, but the header has ${headings.length}`);
  const { ids, cellOfRow, isBothWays } = legsIn(rows, columns.from!, columns.to!, reading);
  const size = ids.length;
  const [costs, times, lengths] = MEASURES.map((role) => {
    const column = columns[role];
    if (column === undefined) return undefined;
    const cells = readMeasure({ ...sheet, rows }, column, role === "duration", cellOfRow, size, reading);
    fillMissing(cells, ids, isBothWays);
    return cells;
  });
  const hasColons = times !== undefined && rows.some(({ cells }) => cells[columns.duration!.index]?.includes(":"));
  if (hasColons) reading.warnings.push("times with a colon were read as hours first, and became seconds");
  const seconds = hasColons ? 1 : columns.duration?.unit === undefined ? undefined : secondsIn(columns.duration.unit);
  if (seconds !== undefined && seconds !== 1) {
    times!.set(times!.map((time) => time * seconds));
    reading.warnings.push(`the times under ${quote(columns.duration!.heading)} became seconds`);
  }
  if (times !== undefined && seconds === undefined && reading.isClockStart) {
    reading.warnings.push(`the times under ${quote(columns.duration!.heading)} name no unit, and were read as seconds`);
  }
  if (!isBothWays) reading.warnings.push("no pair is given both ways, so legs cost the same both ways");
  const roleAt = (index: number) => LEG_ROLES.find((role) => columns[role]?.index === index) ?? "";
  const roles = headings.flatMap((heading, index) => (heading === "" ? [] : { heading, role: roleAt(index) }));
  const unused = roles.filter(({ role }) => role === "").map(({ heading }) => heading);
  if (unused.length > 0) reading.warnings.push(`these columns are unused: ${quoteSome(unused)}`);
  const travel = {
    size,
    costs,
    times,
    lengths,
    hasSeconds: seconds !== undefined,
    metresPerLength: metresIn(columns.distance?.unit),
  };
  return { ...sourceOfTravel(travel, reading), ids, details: { roles, columns: [] } };
}

function metresIn(unit = ""): number | undefined {
  if (/^(km|kilomet)/.test(unit)) return METRES_IN.km;
  return /^mi/.test(unit) ? METRES_IN.mi : /^m(et|$)/.test(unit) ? METRES_IN.m : undefined;
}

/** Numbers the stops as they first appear, and finds each row's cell of the matrix. */
function legsIn(rows: readonly Row[], from: LegColumn, to: LegColumn, reading: FileReading) {
  const stopOf = new Map<string, number>();
  const ends = rows.map((row) =>
    [from, to].map(({ index, heading }) => {
      const id = shownAt(row, index).normalize();
      if (id === "") throw badFile(`${nameRow(row)}: column ${quote(heading)} is empty`);
      if (!stopOf.has(id)) stopOf.set(id, stopOf.size);
      return stopOf.get(id)!;
    }),
  ) as [number, number][];
  const { size } = stopOf;
  checkStopCount(size, "matrix", "instance.file", reading);
  const cellOfRow = ends.map(([start, end]) => start * size + end);
  const isGiven = new Uint8Array(size * size);
  for (const cell of cellOfRow) isGiven[cell] = 1;
  const isBothWays = ends.some(([start, end]) => start !== end && isGiven[end * size + start] === 1);
  return { ids: [...stopOf.keys()], cellOfRow, isBothWays };
}

/** NaN where no row gives the leg. */
function readMeasure(
  { rows, delimiter = "," }: Sheet,
  { index, heading }: LegColumn,
  isTime: boolean,
  cellOfRow: readonly number[],
  size: number,
  reading: FileReading,
): Float64Array {
  // Like a semicolon, a tab says nothing of the decimal mark, so "1.234" beside "870" is refused.
  const numbers = new NumberReader(delimiter === "\t" ? ";" : delimiter, reading);
  for (const row of rows) numbers.note(row.cells[index] ?? "");
  const hasColons = isTime && rows.some(({ cells }) => cells[index]?.includes(":"));
  const cells = new Float64Array(size * size).fill(Number.NaN);
  for (const [at, row] of rows.entries()) {
    const [cell, text] = [cellOfRow[at]!, row.cells[index] ?? ""];
    if (cell % (size + 1) === 0) continue;
    const refuse = (fault: string) => badFile(`${nameRow(row)}: column ${quote(heading)} ${fault}`);
    if (text === "") throw refuse("is empty; write a number, or inf to forbid the leg");
    const value = FORBIDDEN.test(text) ? Infinity : hasColons ? parseClock(text) : numbers.read(text, refuse);
    if (value === undefined) throw refuse(`has ${quote(text)}, but its times are written like 0:10:30`);
    if (!Number.isNaN(cells[cell]) && cells[cell] !== value) {
      throw refuse(
        `has ${quote(text)}, but ${nameRow(rows[cellOfRow.indexOf(cell)]!)} has ${cells[cell]} for the same leg`,
      );
    }
    cells[cell] = value;
    reading.checkpoint();
  }
  return cells;
}

function fillMissing(cells: Float64Array, ids: readonly string[], isBothWays: boolean): void {
  const size = ids.length;
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) {
      if (!Number.isNaN(cells[from * size + to])) continue;
      cells[from * size + to] = from === to ? 0 : isBothWays ? Number.NaN : cells[to * size + from]!;
      if (!Number.isNaN(cells[from * size + to])) continue;
      const cause = isBothWays ? ", though other pairs are given both ways" : "";
      throw badFile(
        `no row gives the leg from ${quote(ids[from]!)} to ${quote(ids[to]!)}${cause}; add it, with inf to forbid it`,
      );
    }
  }
}
