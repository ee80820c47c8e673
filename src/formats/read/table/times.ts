/** Reads the text of one cell as a length of time, a moment, or windows. */

import { quote } from "../../../errors.js";
import { parseClock } from "../../../problem/clock.js";
import { parseSpan, secondsIn } from "../time/spans.js";
import { parseStamp, type Stamp } from "../time/stamps.js";
import type { NumberReader } from "./numbers.js";
import { type Column, cellOf, type RefuseCell, type Row } from "./table.js";

/** A time of day, a number with a unit or a bare number. The first two are in seconds. */
export interface Time {
  readonly kind: "clock" | "scaled" | "bare";
  readonly value: number;
  readonly text: string;
}

export type Moment = Time | { readonly kind: "dated"; readonly stamp: Stamp; readonly text: string };

/** Bracketed notes in a heading that are not a unit, as in "start (hh:mm)". */
const NOT_A_UNIT = /^(h?h:mm(:ss)?|24 ?h|local|time|optional|utc|.*yy.*|)$/;
const WITH_UNIT = /^(.*\d) ?([a-z]+)\.?$/i;
const NO_TIME = /^([-–—]|any( ?time)?|all day|none|n\/?a|null|flexible|)$/i;
const BETWEEN_WINDOWS = / ?[;&|] ?|, | and | or | \/ |(?<=:\d\d),|(?<=:\d\d) (?=\d\d?:\d\d ?[-–])/;
const BETWEEN_ENDS = / ?(?:(?<!^|e)-|–|—|\bto\b|\bbis\b|\buntil\b) ?/i;
const BETWEEN_DATES = / ?[-–—/] ?| (?:to|bis|until) /gi;
const ONE_END = /^(?:(before|by|until|till|bis|<=?)|(after|from|ab|>=?)) ?(?=\d)/i;
const LONGEST_DATED_RANGE = 130;

/** The cell with its spaces made plain, or empty if it says that there is no time. */
export function timeCell(row: Row, column: Column): string {
  const cell = cellOf(row, column).replace(/\s+/g, " ");
  // A workbook's number format may hold the unit, as 0 "min" does.
  const shownUnit = WITH_UNIT.exec(row.shown?.[column.index] ?? "")?.[2];
  if (shownUnit !== undefined && secondsIn(shownUnit.toLowerCase()) && /^[\d.]+$/.test(cell))
    return `${cell} ${shownUnit}`;
  return NO_TIME.test(cell) ? "" : cell;
}

export function readTime(text: string, column: Column, numbers: NumberReader, refuse: RefuseCell): Time {
  const headingUnit = column.unit === undefined || NOT_A_UNIT.test(column.unit) ? undefined : column.unit;
  const clock = parseClock(text);
  if (clock !== undefined) {
    if (headingUnit !== undefined && secondsIn(headingUnit) !== 3600 && !/:.*:/.test(text)) {
      throw refuse(`has ${quote(text)}, which may or may not begin with hours; write it as h:mm:ss, or as a number`);
    }
    return { kind: "clock", value: clock, text };
  }
  if (/[:/]|\d-\d/.test(text)) throw refuse(notATime(text));
  const inParts = /^PT|[a-z]\.? ?\d/i.test(text) ? parseSpan(text) : undefined;
  if (inParts !== undefined) return { kind: "scaled", value: inParts, text };
  const [, amount = text, unit = headingUnit] = WITH_UNIT.exec(text) ?? [];
  if (unit === undefined || /^uhr$/i.test(unit))
    return { kind: "bare", value: numbers.read(amount, refuse), text: amount };
  const seconds = secondsIn(unit.toLowerCase());
  if (seconds === undefined) throw refuse(`has the unit ${quote(unit)}; write s, min or h`);
  return { kind: "scaled", value: numbers.read(amount, refuse) * seconds, text };
}

export const notATime = (text: string) =>
  `has ${quote(text)}, which is neither a plain number nor a time such as 08:30 or 2026-03-28 08:30`;

export function readMoment(text: string, column: Column, numbers: NumberReader, refuse: RefuseCell): Moment {
  const stamp = text.length < "1.1.26".length ? undefined : parseStamp(text);
  return stamp === undefined ? readTime(text, column, numbers, refuse) : { kind: "dated", stamp, text };
}

/** The two ends of each window in a cell such as "08:00-12:00, after 14:00". An end that is not given is empty. */
export function splitWindows(cell: string, refuse: RefuseCell): [earliest: string, latest: string][] {
  const whole = splitDated(cell);
  if (whole !== undefined) return [whole];
  return cell.split(BETWEEN_WINDOWS).map((range) => {
    const ends = splitDated(range) ?? splitUndated(range);
    if (ends !== undefined) return ends;
    const advice = timeLikeness(range) === "moment" ? "; for one end, columns= has the roles earliest and latest" : "";
    throw refuse(`has ${quote(range)}, which is not a window such as 08:00-12:30${advice}`);
  });
}

function splitUndated(range: string): [string, string] | undefined {
  const [lead = "", isEnd] = ONE_END.exec(range) ?? [];
  const ends = range.slice(lead.length).split(BETWEEN_ENDS);
  if (ends.length === 1 && lead !== "") return isEnd ? ["", ends[0]!] : [ends[0]!, ""];
  return ends.length === 2 ? [withHalfOfDay(ends[0]!, ends[1]!), ends[1]!] : undefined;
}

/** In "1-3 pm" the start is pm too, but not in "9-5 pm". */
function withHalfOfDay(start: string, end: string): string {
  const half = /([ap])\.? ?m\.?$/i.exec(end)?.[1];
  if (half === undefined || !/^([1-9]|1[0-2])(:\d\d){0,2}$/.test(start)) return start;
  const isSameHalf = parseClock(`${start} ${half}m`)! <= (parseClock(end) ?? Infinity);
  return `${start} ${isSameHalf === /a/i.test(half) ? "am" : "pm"}`;
}

/** Dates hold hyphens and slashes themselves, so each is tried as the one between the ends. */
function splitDated(range: string): [string, string] | undefined {
  if (range.length > LONGEST_DATED_RANGE || !/\d[-/.]\d+[-/.]\d|\d{4}/.test(range)) return undefined;
  for (const { index, 0: between } of range.matchAll(BETWEEN_DATES)) {
    const [start, end] = [range.slice(0, index), range.slice(index + between.length)];
    if (parseStamp(start) && (end === "" || parseStamp(end) || parseClock(end) !== undefined)) return [start, end];
    if (start === "" && parseStamp(end)) return [start, end];
  }
  return undefined;
}

/** What a cell would be good for, if it is about the time of day. */
export function timeLikeness(cell: string): "window" | "moment" | "date" | undefined {
  if (cell.length > LONGEST_DATED_RANGE) return undefined;
  const stamp = parseStamp(cell);
  if (stamp !== undefined) return stamp.seconds === undefined ? "date" : "moment";
  if (parseClock(cell) !== undefined) return "moment";
  const [first = ""] = cell.split(BETWEEN_WINDOWS);
  const ends = splitDated(first) ?? splitUndated(first);
  return ends?.some((end) => parseClock(end) !== undefined || parseStamp(end)) ? "window" : undefined;
}
