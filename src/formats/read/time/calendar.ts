import type * as Luxon from "luxon";
import { badField, quote, type ServiceError } from "../../../errors.js";
import { type Calendar, type ClockChange, DAY } from "../../../problem/clock.js";
import { lazyPackage } from "../../lazy.js";
import { type Reading, warnOnce } from "../../reading.js";
import type { Stamp } from "./stamps.js";

const luxon = lazyPackage<typeof Luxon>("luxon");

export interface DateOptions {
  /** "DMY", "MDY" or empty. */
  readonly dateOrder: string;
  /** An IANA name, or empty. */
  readonly timeZone: string;
}

/** Turns dates into the route's clock, which counts the seconds that have elapsed since one midnight. */
export interface DatedClock {
  readonly calendar: Calendar;
  /** NaN for a day that does not exist. */
  secondsAt(stamp: Stamp): number;
}

/** `fault` is such as "is no day of the calendar". */
export type RefuseStamp = (stamp: Stamp, fault: string) => ServiceError;

/** Dates that may be read in two ways are read in the one that keeps them within this many seconds. */
const LONGEST_ROUND = 7 * DAY;
const MOST_DAYS_WITH_CHANGES = 400;

export function checkDateOptions({ dateOrder, timeZone }: DateOptions): void {
  if (!["", "DMY", "MDY"].includes(dateOrder)) {
    throw badField("instance.fileOptions.dateOrder", `dateOrder must be DMY or MDY, not ${quote(dateOrder)}`);
  }
  if (timeZone === "" || luxon().IANAZone.isValidZone(timeZone)) return;
  const message = `timeZone must be a name such as Europe/Vienna, not ${quote(timeZone)}`;
  throw badField("instance.fileOptions.timeZone", message);
}

/** The clock that begins at the midnight before the earliest of these stamps, in `timeZone` or else in that stamp's offset. */
export function readCalendar(
  stamps: readonly Stamp[],
  refuse: RefuseStamp,
  reading: Reading & DateOptions,
): DatedClock {
  const { timeZone } = reading;
  checkOffsets(stamps, refuse, reading);
  const { isMonthFirst, isSure } = chooseOrder(stamps, refuse, reading);
  const { DateTime, FixedOffsetZone, IANAZone } = luxon();
  const named = timeZone === "" ? undefined : IANAZone.create(timeZone);
  const instantIn = (zone: Luxon.Zone | undefined) => {
    // A named zone takes Luxon microseconds for each date, and a table repeats few of them.
    const known = new Map<number, number>();
    return (stamp: Stamp) => {
      const written = asUtc(stamp, isMonthFirst);
      if (stamp.offset !== undefined || zone === undefined) return written - 60 * (stamp.offset ?? 0);
      if (!known.has(written)) {
        const local = DateTime.fromSeconds(written, { zone: "utc" }).setZone(zone, { keepLocalTime: true });
        known.set(written, local.toSeconds());
        reading.checkpoint();
      }
      return known.get(written)!;
    };
  };
  const instantOf = instantIn(named);
  const first = stamps.reduce((one, other) => (instantOf(other) < instantOf(one) ? other : one));
  const last = stamps.reduce((latest, stamp) => Math.max(latest, instantOf(stamp)), -Infinity);
  const zone = named ?? FixedOffsetZone.instance(first.offset ?? 0);
  const midnight = DateTime.fromSeconds(instantOf(first), { zone }).startOf("day");
  const hasZone = named !== undefined || first.offset !== undefined;
  const calendar = {
    date: isSure ? midnight.toISODate()! : undefined,
    zone: hasZone ? zone.name : undefined,
    changes: named === undefined ? [] : changesIn(named, midnight.toSeconds(), last),
  };
  const localInstantOf = instantIn(zone);
  const secondsAt = (stamp: Stamp) =>
    Number.isNaN(asUtc(stamp, isMonthFirst)) ? Number.NaN : localInstantOf(stamp) - midnight.toSeconds();
  return { calendar, secondsAt };
}

/** The seconds since 1970 that the stamp would stand for in UTC, or NaN if there is no such day. */
function asUtc({ year, month, day, maySwap, seconds = 0 }: Stamp, isMonthFirst: boolean): number {
  const [trueMonth, trueDay] = maySwap && isMonthFirst ? [day, month] : [month, day];
  const date = new Date(Date.UTC(year, trueMonth - 1, trueDay));
  const exists = date.getUTCMonth() === trueMonth - 1 && date.getUTCDate() === trueDay;
  return exists ? date.getTime() / 1000 + seconds : Number.NaN;
}

function checkOffsets(stamps: readonly Stamp[], refuse: RefuseStamp, reading: Reading & DateOptions): void {
  const offsets = new Set(stamps.map(({ offset }) => offset));
  if (offsets.size === 1 || reading.timeZone !== "") return;
  const bare = stamps.find(({ offset }) => offset === undefined);
  if (bare !== undefined) throw refuse(bare, "has no offset, though other dates do; give it one, or set timeZone");
  const advice = "for local times, set timeZone, as in timeZone=Europe/Vienna";
  warnOnce(reading, `the dates have several offsets, and all clock times are given in that of the earliest; ${advice}`);
}

/** Whether 03/04 is in March. It is not sure where both readings give the same windows, on another date. */
function chooseOrder(stamps: readonly Stamp[], refuse: RefuseStamp, reading: Reading & DateOptions) {
  const { dateOrder } = reading;
  const firstImpossible = (isMonthFirst: boolean) => stamps.find((stamp) => Number.isNaN(asUtc(stamp, isMonthFirst)));
  const orders = dateOrder === "" ? [false, true] : [dateOrder === "MDY"];
  const possible = orders.filter((isMonthFirst) => firstImpossible(isMonthFirst) === undefined);
  if (possible.length === 0) {
    const culprit = firstImpossible(orders[0]!)!;
    const cause = culprit.maySwap ? ` with the ${orders[0] ? "month" : "day"} first` : "";
    throw refuse(culprit, `is no day of the calendar${cause}`);
  }
  const doubtful = stamps.find(({ maySwap, day, month }) => maySwap && day !== month);
  if (possible.length === 1 || doubtful === undefined) return { isMonthFirst: possible[0]!, isSure: true };

  const shiftOf = (stamp: Stamp) => asUtc(stamp, true) - asUtc(stamp, false);
  if (stamps.every((stamp) => shiftOf(stamp) === shiftOf(doubtful))) return { isMonthFirst: false, isSure: false };
  const [dayFirst, monthFirst] = orders.map((order) => spanOf(stamps.map((stamp) => asUtc(stamp, order))));
  const choice = "set dateOrder to DMY or MDY";
  if (Math.min(dayFirst!, monthFirst!) > LONGEST_ROUND) {
    throw refuse(doubtful, `is ambiguous: it may have the day or the month first; ${choice}`);
  }
  const isMonthFirst = monthFirst! < dayFirst!;
  const read = `they were read with the ${isMonthFirst ? "month" : "day"} first, which keeps them closer together`;
  warnOnce(reading, `day and month are ambiguous in dates such as ${quote(doubtful.text)}; ${read}; or ${choice}`);
  return { isMonthFirst, isSure: true };
}

const spanOf = (times: readonly number[]) =>
  times.reduce((most, time) => Math.max(most, time)) - times.reduce((least, time) => Math.min(least, time));

/** The changes of the clocks from `midnight` to a day after `last`, each found by bisection. */
function changesIn(zone: Luxon.Zone, midnight: number, last: number): ClockChange[] {
  const offsetAt = (time: number) => 60 * zone.offset(1000 * (midnight + time));
  const days = Math.min(MOST_DAYS_WITH_CHANGES, (last - midnight) / DAY + 1);
  const changes: ClockChange[] = [];
  for (let day = 0; day < days; day++) {
    let [before, after] = [day * DAY, (day + 1) * DAY];
    const by = offsetAt(after) - offsetAt(before);
    if (by === 0) continue;
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (offsetAt(middle) === offsetAt(before)) before = middle;
      else after = middle;
    }
    changes.push({ at: after, by });
  }
  return changes;
}
