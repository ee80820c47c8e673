/** Fills in the fields of a route that depend on its stops: ids become indices, and dates become times on the route's clock. */

import { badField, quote, quoteSome } from "../errors.js";
import type { Source } from "../formats/read/source.js";
import { type DateOptions, readCalendar } from "../formats/read/time/calendar.js";
import { parseStamp, type Stamp } from "../formats/read/time/stamps.js";
import type { Reading } from "../formats/reading.js";
import { Route, type SolveRequest } from "../gen/roundsman/v1/solver.js";
import { type Calendar, fromWallClock } from "../problem/clock.js";
import { LARGEST_MAGNITUDE } from "../problem/costs.js";
import { dateOptionsOf } from "./file.js";

const DATED_FIELDS = [
  ["startAt", "startTime"],
  ["latestStartAt", "latestStartTime"],
  ["latestFinishAt", "latestFinishTime"],
] as const;

interface Settled {
  readonly route: Route;
  readonly source: Source;
}

export function settle(request: SolveRequest, read: Source, reading: Reading): Settled {
  const sent = request.route ?? Route.create();
  const { route, source } = withDates(withStops(sent, read), read, { ...reading, ...dateOptionsOf(request) });
  return { route, source: withServiceTime(source, route, request.instance!.serviceTime) };
}

function withStops(route: Route, source: Source): Route {
  const shipped = source.rules?.shipments.map((shipment) => ({ ...shipment, load: [...shipment.load] })) ?? [];
  return {
    ...route,
    start: stopFor("start", route, source) ?? source.route?.start,
    end: stopFor("end", route, source) ?? source.route?.end,
    shipments: route.shipments.concat(shipped),
  };
}

function stopFor(name: "start" | "end", route: Route, { size, ids = [], details }: Source): number | undefined {
  const [index, id, field] = [route[name], route[`${name}Id`], `route.${name}Id`];
  if (id === undefined) {
    if (index === undefined || index < size || !ids.includes(String(index))) return index;
    const cause = `route.${name} is ${index}, but the stops are numbered 0 to ${size - 1}`;
    throw badField(`route.${name}`, `${cause}; for the stop with that id, write ${name}Id=${index}`);
  }
  if (index !== undefined) throw badField(field, `send ${name} or ${name}Id, not both`);
  const stopsWith = (isIt: (text: string) => boolean) =>
    ids.flatMap((own, stop) => (own !== "" && isIt(own) ? stop : []));
  const loosely = (text: string) => text.trim().normalize().toLowerCase();
  const exact = stopsWith((own) => own === id);
  const [stop, twin] = exact.length > 0 ? exact : stopsWith((own) => loosely(own) === loosely(id));
  if (twin !== undefined)
    throw badField(
      field,
      `stops ${stop} and ${twin} both have the id ${quote(id)}; choose by index, as in ${name}=${stop}`,
    );
  if (stop !== undefined) return stop;
  const holder = details?.columns.find(({ cells }) => cells.includes(id))?.heading;
  const known = ids.length === 0 ? "the stops have none" : `the ids are ${quoteSome(ids)}`;
  const advice =
    holder === undefined ? "" : `; it stands under ${quote(holder)}, so add columns=id:${holder.slice(0, 80)}`;
  throw badField(field, `no stop has the id ${quote(id)} that ${name}Id names: ${known}${advice}`);
}

function withDates(route: Route, source: Source, reading: Reading & DateOptions): Settled {
  const given = DATED_FIELDS.flatMap(([field, target]) =>
    route[field] === undefined ? [] : { field, target, stamp: stampIn(route, field, target, reading) },
  );
  if (given.length === 0 && source.dated === undefined) return { route, source };
  const refuse = (stamp: Stamp, fault: string) => {
    const { field, target } = given.find((entry) => entry.stamp === stamp)!;
    return badField(`route.${field}`, `the ${target} ${quote(stamp.text)} ${fault}`);
  };
  const dated = source.dated ?? readCalendar([given[0]!.stamp], refuse, reading);
  const { calendar } = dated;
  const settled = route.clockTimes || route.startAt !== undefined ? inElapsedTime(route, calendar) : { ...route };
  for (const { stamp, target } of given) {
    if (calendar.date === undefined)
      throw refuse(stamp, "has a date, but day and month are ambiguous in the file's; set dateOrder");
    if (stamp.offset !== undefined && calendar.zone === undefined)
      throw refuse(stamp, "has an offset, but other dates have none; set timeZone");
    settled[target] = dated.secondsAt(stamp);
    if (Number.isNaN(settled[target])) throw refuse(stamp, "is no day of the calendar");
  }
  const elapsed = (times: Float64Array) => times.map((time) => fromWallClock(time, calendar));
  const { windows } = source;
  const areOnWall = windows !== undefined && source.isClock && source.dated === undefined;
  return {
    route: { ...settled, clockTimes: route.clockTimes || given.length > 0 },
    source: {
      ...source,
      dated,
      windows: areOnWall ? { ...windows, opens: elapsed(windows.opens), closes: elapsed(windows.closes) } : windows,
    },
  };
}

function stampIn(
  route: Route,
  field: (typeof DATED_FIELDS)[number][0],
  target: (typeof DATED_FIELDS)[number][1],
  { dateOrder }: DateOptions,
): Stamp {
  const refuse = (fault: string) => badField(`route.${field}`, `the ${target} ${quote(route[field]!)} ${fault}`);
  if (route[target]) throw badField(`route.${field}`, `send ${target} or ${field}, not both`);
  const stamp = parseStamp(route[field]!);
  if (stamp?.seconds === undefined) throw refuse("must be a date and a time, such as 2026-03-28T08:00");
  const { day, month, maySwap } = stamp;
  if (maySwap && dateOrder === "" && day !== month && Math.max(day, month) <= 12) {
    throw refuse("is ambiguous: it may have the day or the month first; write it like 2026-03-28T08:00");
  }
  const isMonthFirst = maySwap && (dateOrder === "" ? month > 12 : dateOrder === "MDY");
  return { ...stamp, maySwap: false, ...(isMonthFirst && { day: month, month: day }) };
}

/** The route's times of day, which the change of the clocks may part from the seconds that have elapsed. */
function inElapsedTime(route: Route, calendar: Calendar): Route {
  const elapsed = (time: number) => fromWallClock(time, calendar);
  return {
    ...route,
    startTime: elapsed(route.startTime),
    latestStartTime: route.latestStartTime && elapsed(route.latestStartTime),
    latestFinishTime: route.latestFinishTime && elapsed(route.latestFinishTime),
    breaks: route.breaks.map((rest) => ({ ...rest, earliest: elapsed(rest.earliest), latest: elapsed(rest.latest) })),
  };
}

function withServiceTime(source: Source, { start, end, open, prefix }: Route, serviceTime: number | undefined): Source {
  if (serviceTime === undefined) return source;
  if (!(serviceTime >= 0 && serviceTime <= LARGEST_MAGNITUDE)) {
    throw badField(
      "instance.serviceTime",
      `serviceTime must be a number from 0 to ${LARGEST_MAGNITUDE}, not ${serviceTime}`,
    );
  }
  const first = start ?? prefix[0] ?? (open || end !== undefined ? undefined : 0);
  const { size, ownServices, services } = source;
  const filled = Float64Array.from({ length: size }, (_, stop) => {
    const own = ownServices?.[stop] ?? (services?.[stop] || Number.NaN);
    return !Number.isNaN(own) ? own : stop === first || stop === end ? 0 : serviceTime;
  });
  return { ...source, services: filled };
}
