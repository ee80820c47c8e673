const CLOCK = /^(\d{1,3})(?::([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?|h([0-5]\d))? ?(?:([ap])\.? ?m\.?|h|uhr)?$/i;

/** Seconds since midnight for "08:30", "8:30:15", "8h30" or "8:30 pm", and else undefined. "26:00" is the next day. */
export function parseClock(text: string): number | undefined {
  const [, hourText, afterColon, seconds = "0", afterH, half] = CLOCK.exec(text) ?? [];
  const minutes = afterColon ?? afterH;
  const hour = Number(hourText);
  if (half === undefined ? minutes === undefined : hour > 12) return undefined;
  const hours = half === undefined ? hour : (hour % 12) + (/p/i.test(half) ? 12 : 0);
  return 3600 * hours + 60 * Number(minutes ?? 0) + Number(seconds.replace(",", "."));
}

export function writeClock(time: number): string {
  const seconds = Math.round(Math.abs(time));
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return (time < 0 ? "-" : "") + parts.map((part) => `${part}`.padStart(2, "0")).join(":");
}

export const DAY = 86_400;

/** At `at` elapsed seconds, the clocks go forward `by` seconds, or back. */
export interface ClockChange {
  readonly at: number;
  readonly by: number;
}

/** The day from whose midnight the route's clock counts. */
export interface Calendar {
  /** Such as "2026-03-28". Undefined if day and month could be swapped. */
  readonly date: string | undefined;
  /** Such as "Europe/Vienna" or "UTC+1". */
  readonly zone: string | undefined;
  readonly changes: readonly ClockChange[];
}

/** What a clock on the wall shows after this many elapsed seconds. */
export function toWallClock(elapsed: number, calendar: Pick<Calendar, "changes"> | undefined): number {
  return (calendar?.changes ?? []).reduce((time, { at, by }) => (at <= elapsed ? time + by : time), elapsed);
}

export function fromWallClock(shown: number, calendar: Calendar | undefined): number {
  return (calendar?.changes ?? []).reduce(
    (time, { at, by }) => (at <= time - Math.max(0, by) ? time - by : time),
    shown,
  );
}
