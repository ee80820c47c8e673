/** Decides what the bare numbers among a table's windows are: plain numbers, or hours as in "9-17". */

import { quote } from "../../../errors.js";
import { warnOnce } from "../../reading.js";
import type { FileReading } from "../file-reading.js";
import type { RefuseCell } from "./table.js";
import { type Moment, notATime, type Time } from "./times.js";

/** A window as its cells have it. */
export interface WrittenWindow {
  readonly stop: number;
  earliest?: Moment | undefined;
  latest?: Moment | undefined;
  refuse: Partial<Record<"earliest" | "latest", RefuseCell>>;
}

export const SIDES = ["earliest", "latest"] as const;

/** Such as 0830 or 08.30. The leading zero suggests a time of day rather than a number. */
const CLOCK_WITHOUT_COLON = /^0\d[.,]?[0-5]\d$/;
const HOURS_AND_MINUTES = /^\d\d?([.,][0-5]\d)?$/;

const isBare = (moment: Moment | undefined): moment is Time => moment?.kind === "bare";
const bareEndsOf = ({ earliest, latest }: WrittenWindow) => [earliest, latest].filter(isBare);
const fitsDay = ({ value }: Time) => value >= 0 && value <= 24;

/** Turns bare numbers into times of day where they are hours, and refuses those that could be either. */
export function settleBareTimes(windows: readonly WrittenWindow[], reading: FileReading): { hasPlain: boolean } {
  const hasClock = windows.some((window) =>
    SIDES.some((side) => ["clock", "dated"].includes(window[side]?.kind ?? "")),
  );
  if (reading.isClockStart) readAsHours(windows, reading);
  windows.forEach(checkIsNoAfternoon);
  let hasPlain = false;
  for (const window of windows) {
    for (const side of SIDES) {
      const moment = window[side];
      if (!isBare(moment) || moment.value === 0) continue;
      const refuse = window.refuse[side]!;
      if (CLOCK_WITHOUT_COLON.test(moment.text)) throw refuse(notATime(moment.text));
      if (hasClock)
        throw refuse(`has the bare number ${moment.text}, but other windows are times of day; write it as one`);
      hasPlain = true;
    }
  }
  return { hasPlain };
}

function readAsHours(windows: readonly WrittenWindow[], reading: FileReading): void {
  const allFit = windows.every((window) => bareEndsOf(window).every(fitsDay));
  const inHours = windows.filter((window) => {
    const ends = bareEndsOf(window);
    // With one end alone, a small number may be seconds like the others.
    return ends.some(({ value }) => value > 0) && ends.every(fitsDay) && (allFit || ends.length === 2);
  });
  if (inHours.length === 0) return;
  const numbers = inHours.flatMap(bareEndsOf);
  const isQuarter = ({ value }: Time) => Number.isInteger(4 * value);
  const hasMinutes = !numbers.every(isQuarter) && numbers.every(({ text }) => HOURS_AND_MINUTES.test(text));
  const isFractionOfDay = numbers.every(({ value }) => value <= 1) && numbers.some(({ value }) => value % 1 !== 0);
  for (const window of inHours) {
    for (const side of SIDES) {
      const moment = window[side];
      if (!isBare(moment)) continue;
      const { value, text } = moment;
      if (value % 1 !== 0 && (isFractionOfDay || !(hasMinutes || isQuarter(moment)))) {
        const other = isFractionOfDay ? "a fraction of a day" : "hours and minutes";
        throw window.refuse[side]!(`has ${quote(text)}, which may be hours or ${other}; write a time such as 08:30`);
      }
      const minutes = Math.round((hasMinutes ? 100 : 60) * (value % 1));
      window[side] = { kind: "clock", value: 3600 * Math.floor(value) + 60 * minutes, text };
    }
  }
  const form = hasMinutes ? "8.30 as 08:30" : "9-17 as 09:00 to 17:00";
  warnOnce(reading, `the start is a time of day, so windows of numbers up to 24 were read as hours: ${form}`);
}

/** "9-5" and "11:00-1:00" are hardly meant to last all night. */
function checkIsNoAfternoon({ earliest, latest, refuse }: WrittenWindow): void {
  if (earliest?.kind !== "clock" || latest?.kind !== "clock" || !/^[1-9]([:.]\d\d)?$/.test(latest.text)) return;
  if (latest.value >= earliest.value || earliest.value >= 13 * 3600) return;
  const ends = `the window from ${earliest.text} to ${latest.text}`;
  throw refuse.latest!(`ends ${ends}, which may end in the afternoon or on the next day; use the 24-hour clock`);
}
