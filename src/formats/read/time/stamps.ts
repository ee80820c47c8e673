import { parseClock } from "../../../problem/clock.js";

/** A date as it is written, perhaps with a time of day and an offset. */
export interface Stamp {
  readonly text: string;
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** The year is last and the month is a number, so `day` and `month` may be the other way round. */
  readonly maySwap: boolean;
  /** After midnight. Undefined for a date alone. */
  readonly seconds: number | undefined;
  /** Minutes ahead of UTC. */
  readonly offset: number | undefined;
}

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const NAMED_MONTH = `(?<month>${MONTHS.join("|")})[a-z]{0,6}\\.?`;
const NUMBERED_DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th|\\.)?";
const YEAR = "(?<year>\\d{4}|\\d\\d)";
const WEEKDAY = "(?:(?:mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]{0,8}\\.?,? )?";

const DATES = [
  "(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)",
  `(?<day>\\d\\d?)(?<swappable>[-/.])(?<month>\\d\\d?)\\k<swappable>${YEAR}`,
  `${NUMBERED_DAY}[- ]${NAMED_MONTH},?[- ]${YEAR}`,
  `${NAMED_MONTH} ${NUMBERED_DAY},? ${YEAR}`,
].map((date) => new RegExp(`^${WEEKDAY}${date}(?:(?:T|,? (?:at )?)(?<time>\\d.*))?$`, "i"));

const OFFSET = /^(.+?) ?(?:Z|UTC|GMT|(?:UTC|GMT)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?)$/i;
const LONGEST_STAMP = 60;
/** A year of two digits. */
const CENTURY = 2000;

/** Reads the shape of a date. Whether that day exists is for `readCalendar` to say. */
export function parseStamp(text: string): Stamp | undefined {
  if (text.length > LONGEST_STAMP) return undefined;
  for (const pattern of DATES) {
    const { year, month, day, swappable, time } = pattern.exec(text)?.groups ?? {};
    if (year === undefined) continue;
    const clock =
      time === undefined
        ? { seconds: undefined, offset: undefined }
        : parseTime(time, /\dT\d/.test(text) || /:\d\d:/.test(time));
    if (clock === undefined) return undefined;
    return {
      text,
      year: Number(year) + (year.length === 2 ? CENTURY : 0),
      month: MONTHS.indexOf(month!.toLowerCase()) + 1 || Number(month),
      day: Number(day),
      // Dates with dots have the day first everywhere.
      maySwap: swappable !== undefined && swappable !== ".",
      ...clock,
    };
  }
  return undefined;
}

function parseTime(text: string, isFromProgram: boolean): Pick<Stamp, "seconds" | "offset"> | undefined {
  const [, clock = text, sign, hours = "0", minutes = "0"] = OFFSET.exec(text) ?? [];
  const seconds = parseClock(clock);
  // Unless there is a T or there are seconds, "08:00-12:00" is a range, not an offset.
  if (seconds === undefined || (!isFromProgram && /^[\d:]+-/.test(text))) return undefined;
  const offset = (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes));
  return { seconds, offset: clock === text ? undefined : offset };
}
