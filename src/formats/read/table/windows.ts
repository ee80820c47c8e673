import { quote } from "../../../errors.js";
import type { TimeWindow } from "../../../gen/roundsman/v1/solver.js";
import { DAY, fromWallClock } from "../../../problem/clock.js";
import { warnOnce } from "../../reading.js";
import type { FileReading } from "../file-reading.js";
import { type DatedClock, readCalendar } from "../time/calendar.js";
import { type Ends, pastMidnight } from "../time/midnight.js";
import { parseStamp, type Stamp } from "../time/stamps.js";
import { SIDES, settleBareTimes, type WrittenWindow } from "./bare-times.js";
import type { NumberReader } from "./numbers.js";
import { type Column, type RefuseCell, refuseIn, type Table } from "./table.js";
import { type Moment, readMoment, splitWindows, timeCell } from "./times.js";

export interface TableWindows {
  /** For each row that has any. */
  readonly byStop: ReadonlyMap<number, TimeWindow[]>;
  /** Some were written as times of day or as dates. */
  readonly isClock: boolean;
  /** Some were numbers with no unit. */
  readonly hasPlain: boolean;
  readonly dated: DatedClock | undefined;
}

/** Reads all windows of a table together, since what one means may depend on the others. */
export function readWindows(
  table: Table,
  columns: readonly Column[],
  numbers: NumberReader,
  reading: FileReading,
): TableWindows {
  const written = writtenWindows(table, columns, numbers, reading);
  const { hasPlain } = settleBareTimes(written, reading);
  const dateColumn = columns.find(({ role }) => role === "date");
  const isTimed = (moment: Moment | undefined) => moment?.kind === "dated" && moment.stamp.seconds !== undefined;
  const wholeDays = written.filter(
    ({ earliest, latest }) => isTimed(earliest) && latest?.kind === "dated" && !isTimed(latest),
  );
  for (const window of written) giveDates(window, dateColumn && dateAt(table, window.stop, dateColumn));
  const dated = datedClockOf(written, reading);
  const byStop = new Map<number, TimeWindow[]>();
  const doubts = new Doubts();
  for (const { stop } of wholeDays)
    doubts.note(stop, "ends on a date with no time, which was taken as the end of that day");
  if (dated !== undefined) checkIsOneRound(written, dated, columns);
  let isClock = dated !== undefined;
  for (const window of written) {
    const { stop, earliest, latest } = window;
    const kinds = [earliest?.kind, latest?.kind];
    const ends = { earliest: secondsOf(earliest, dated), latest: secondsOf(latest, dated) };
    const meant = kinds.includes("clock") && !kinds.includes("dated") ? pastMidnight(ends, reading.startTime) : ends;
    if (meant !== ends) doubts.note(stop, "was taken to end on the next day, after midnight");
    if (kinds.includes("clock")) doubts.note(stop, doubtOfNight(ends, meant, reading.startTime));
    isClock ||= kinds.includes("clock");
    if ((meant.earliest ?? -Infinity) > (meant.latest ?? Infinity)) {
      throw window.refuse.latest!(`has ${quote(latest!.text)}, so that a window closes before it opens`);
    }
    if (!byStop.has(stop)) byStop.set(stop, []);
    byStop.get(stop)!.push(meant);
  }
  if (isClock) warnOnce(reading, `times of day were read as seconds since midnight${dayIn(dated)}`);
  for (const [doubt, [first, ...others]] of doubts.stops) {
    const rest = others.length > 0 ? ` and ${others.length} more` : "";
    warnOnce(reading, `the window of ${table.placeOf(table.rows[first!]!)}${rest} ${doubt}`);
  }
  return { byStop, isClock, hasPlain, dated };
}

/** Gathers the stops of which the same is to be said. */
class Doubts {
  readonly stops = new Map<string, number[]>();

  note(stop: number, doubt: string | undefined): void {
    if (doubt !== undefined) (this.stops.get(doubt) ?? this.stops.set(doubt, []).get(doubt)!).push(stop);
  }
}

function doubtOfNight(written: Ends, meant: Ends, startTime: number): string | undefined {
  const { earliest = Infinity, latest } = written;
  if (latest === undefined) {
    return earliest < startTime - DAY / 2
      ? "was taken to be open from the start; for the next day, write 01:00 as 25:00"
      : undefined;
  }
  const isOpenNow = meant.earliest === earliest && latest < earliest && startTime < latest;
  return isOpenNow
    ? "was taken to open that evening; if the night of the start is meant, let it open at 00:00"
    : undefined;
}

const LONGEST_GUESSED_ROUND = 31 * DAY;

/** Dates that lie months apart, as under "Store open date", are no windows unless the user says so. */
function checkIsOneRound(windows: readonly WrittenWindow[], dated: DatedClock, columns: readonly Column[]): void {
  if (columns.some(({ origin }) => origin !== "guessed")) return;
  for (const window of windows) {
    const { earliest, refuse } = window;
    if (earliest?.kind !== "dated" || dated.secondsAt(earliest.stamp) <= LONGEST_GUESSED_ROUND) continue;
    throw refuse.earliest!(`has ${quote(earliest.text)}, which is over a month after the earliest date`);
  }
}

function dayIn(dated: DatedClock | undefined): string {
  if (dated === undefined) return "";
  const { date = "the earliest window's day", zone } = dated.calendar;
  return ` on ${date}${zone === undefined ? "" : ` (${zone})`}, which is also the day of a startTime with no date`;
}

function writtenWindows(table: Table, columns: readonly Column[], numbers: NumberReader, reading: FileReading) {
  const windows: WrittenWindow[] = [];
  for (const [stop, row] of columns.length === 0 ? [] : table.rows.entries()) {
    const numbered = new Map<number, WrittenWindow>();
    for (const column of columns) {
      const { role } = column;
      const cell = timeCell(row, column);
      if (cell === "" || role === "date") continue;
      const refuse = refuseIn(table, row, column);
      const momentOf = (text: string) => (text === "" ? undefined : readMoment(text, column, numbers, refuse));
      if (role === "earliest" || role === "latest") {
        const window = numbered.get(column.window) ?? { stop, refuse: {} };
        window[role] = momentOf(cell);
        window.refuse[role] = refuse;
        numbered.set(column.window, window);
        continue;
      }
      for (const [earliest, latest] of splitWindows(cell, refuse)) {
        windows.push({
          stop,
          earliest: momentOf(earliest),
          latest: momentOf(latest),
          refuse: { earliest: refuse, latest: refuse },
        });
      }
    }
    windows.push(...numbered.values());
    reading.checkpoint();
  }
  return windows;
}

function dateAt(table: Table, stop: number, column: Column): Stamp | undefined {
  const row = table.rows[stop]!;
  const cell = timeCell(row, column);
  const stamp = parseStamp(cell);
  if (stamp !== undefined || cell === "") return stamp;
  throw refuseIn(table, row, column)(`has ${quote(cell)}, which is not a date such as 2026-03-28`);
}

/** Gives a time of day the date of its row or of its window's start. A date alone, as an end, means all of that day. */
function giveDates(window: WrittenWindow, ofRow: Stamp | undefined): void {
  const onDay = (stamp: Stamp, seconds: number, text: string): Moment => ({
    kind: "dated",
    stamp: { ...stamp, seconds },
    text,
  });
  if (ofRow !== undefined && window.earliest?.kind === "clock") {
    window.earliest = onDay(ofRow, window.earliest.value, window.earliest.text);
  }
  const { earliest, latest } = window;
  const opening = earliest?.kind === "dated" ? earliest.stamp : ofRow;
  if (latest?.kind === "dated" && latest.stamp.seconds === undefined) {
    window.latest = onDay(latest.stamp, DAY - 1, latest.text);
  } else if (latest?.kind === "clock" && opening !== undefined) {
    const sameDay = { earliest: earliest && opening.seconds, latest: latest.value };
    window.latest = onDay(opening, pastMidnight(sameDay, 0).latest!, latest.text);
  }
}

function datedClockOf(windows: readonly WrittenWindow[], reading: FileReading): DatedClock | undefined {
  const refusals = new Map<Stamp, RefuseCell>();
  for (const window of windows) {
    for (const side of SIDES) {
      const moment = window[side];
      if (moment?.kind === "dated") refusals.set(moment.stamp, window.refuse[side]!);
    }
  }
  if (refusals.size === 0) return undefined;
  const refuse = (stamp: Stamp, fault: string) => refusals.get(stamp)!(`has ${quote(stamp.text)}, which ${fault}`);
  return readCalendar([...refusals.keys()], refuse, reading);
}

function secondsOf(moment: Moment | undefined, dated: DatedClock | undefined): number | undefined {
  if (moment?.kind === "dated") return dated!.secondsAt(moment.stamp);
  return moment?.kind === "clock" ? fromWallClock(moment.value, dated?.calendar) : moment?.value;
}
