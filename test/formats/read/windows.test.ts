import { describe, expect, test } from "vitest";
import { toWallClock } from "../../../src/problem/clock.js";
import { problemIn, refusalOf } from "../../support/in-thread.js";
import { hoursIn, tableOf } from "../../support/tables.js";

const read = (table, query = "startTime=07:00") => problemIn(table, `speed=1&${query}`);

describe("a window in one cell", () => {
  test.each([
    ["9-17", [9, 17]],
    ["9.5 - 17.25", [9.5, 17.25]],
    ["8.30-12.00", [8.5, 12]],
    ["8-12:30", [8, 12.5]],
    ["8 bis 12 Uhr", [8, 12]],
    ["9am-5pm", [9, 17]],
    ["9-5 pm", [9, 17]],
    ["1-3pm", [13, 15]],
    ["1:00 – 3:30 PM", [13, 15.5]],
    ["11-1pm", [11, 13]],
    ["10-2 am", [22, 26]],
    ["before 12:00", [-Infinity, 12]],
    ["after 2 pm", [14, Infinity]],
    ["08:00-12:00 / 14:00-18:00", [8, 12, 14, 18]],
    ['"08:00-12:00\n14:00-18:00"', [8, 12, 14, 18]],
    ["22-6", [22, 30]],
    ["18:00-00:00", [18, 24]],
    ["30000-36000", [8.33, 10]],
    ["any time", []],
    ["2026-03-14 08:00 - 2026-03-15 09:00", [8, 33]],
    ["2026-03-14T08:00-05:00/2026-03-14T12:00-05:00", [8, 12]],
    ["14/03/2026 08:00-12:00", [8, 12]],
    ["14.03.2026 22:00 - 02:00", [22, 26]],
    ["Mar 14, 2026 8:00 AM to Mar 14, 2026 1:00 PM", [8, 13]],
  ])("%s", (cell, hours) => {
    expect(hoursIn(read(tableOf("time window", cell)))).toEqual([hours]);
  });

  test("is in hours only if the start is written as a time of day", () => {
    const closingWith = (query) => Math.round(read(tableOf("window", "9-17"), query).timing.windows.closes[0]);
    expect(["", "startTime=25200", "startTime=7h", "startTime=07:00"].map(closingWith)).toEqual([17, 17, 17, 61_200]);
  });

  test.each([
    ["9-5", /may end in the afternoon or on the next day/],
    ["11:00-1:00", /may end in the afternoon or on the next day/],
    ["0.375-0.75", /"0.375", which may be hours or a fraction of a day/],
    ["8.3-12.7", /"8.3", which may be hours or hours and minutes/],
    ["0830-1200", /"0830", which is neither/],
  ])("%s is refused", (cell, message) => {
    expect(refusalOf(tableOf("window", cell), "speed=1&startTime=07:00")).toMatch(message);
  });
});

describe("on a night shift", () => {
  test("a window that closed over 12 hours before the start is on the next day, and a later one was missed", () => {
    const problem = read(
      tableOf("from;to", "21:00;06:00", "01:00;02:00", ";08:59", "08:00;09:01", "23:00;00:00"),
      "startTime=21:00",
    );
    expect(hoursIn(problem)).toEqual([
      [21, 30],
      [25, 26],
      [-Infinity, 32.98],
      [8, 9.02],
      [23, 24],
    ]);
    expect(problem.warnings.join()).toContain("the window of line 2 and 3 more was taken to end on the next day");
  });

  test.each([
    ["after 01:00", "22:00", /line 2 was taken to be open from the start/],
    ["23:00-01:00", "00:15", /line 2 was taken to open that evening/],
    ["1000-1200", "08:00", /all windows close before the start/],
    ["2026-03-14 22:00 - 2026-03-15", "21:00", /taken as the end of that day/],
  ])("%s with a start at %s gets a warning", (cell, start, warning) => {
    expect(read(tableOf("window", cell), `startTime=${start}`).warnings.join()).toMatch(warning);
  });

  test("so are the break and the latest finish", () => {
    const { day } = read(tableOf("note", ""), "startTime=21:00&latestFinishTime=05:00&break=30min@00:30-02:00");
    expect([day.latestFinishTime, day.breaks]).toEqual([
      104_400,
      [{ duration: 1800, earliest: 88_200, latest: 93_600 }],
    ]);
  });

  test("and so are the windows of a JSON request", () => {
    const stops = [{ id: 7, x: 0, y: 0, serviceTime: "1h 30min", windows: [{ earliest: "01:00", latest: "02:00" }] }];
    const problem = problemIn({ instance: { stops, speed: 1 }, route: { start_time: "21:00" } });
    expect([hoursIn(problem), problem.ids, problem.timing.services[0], problem.timing.isClock]).toEqual([
      [[25, 26]],
      ["7"],
      5400,
      true,
    ]);
  });
});

describe("dates", () => {
  test.each([
    ["2026-03-14 08:00", "2026-03-15T09:30:00"],
    ["2026-03-14T08:00:00.000Z", "2026-03-15T09:30:00.000Z"],
    ["2026-03-14T08:00+0530", "2026-03-15T04:00Z"],
    ["2026/3/14 8:00", "2026/3/15 9:30"],
    ["14-03-2026 08:00", "15-03-2026 09:30"],
    ["14.3.26, 08:00", "15.3.26, 09:30"],
    ["3/14/2026 8:00 AM", "3/15/2026 9:30:00 AM"],
    ["Sat 14 March 2026 08:00", "15-Mar-2026 09:30"],
  ])("count from the midnight before the earliest: %s", (from, to) => {
    const problem = read(tableOf("from;to", `${from};${to}`));
    expect([hoursIn(problem), problem.startTime, problem.timing.calendar.date]).toEqual([
      [[8, 33.5]],
      25_200,
      "2026-03-14",
    ]);
  });

  test("alone mean the whole day", () => {
    expect(hoursIn(read(tableOf("from;to", "2026-03-14;2026-03-15")))).toEqual([[0, 48]]);
  });

  test("in a column of their own are used on request, which a warning shows", () => {
    const table = tableOf("Day;from;to", "2026-03-14;08:00;09:00", "2026-03-15;08:00;09:00");
    expect(read(table).warnings.join()).toContain("columns=date:Day would use it");
    expect(hoursIn(read(table, "startTime=07:00&columns=date:Day"))).toEqual([
      [8, 9],
      [32, 33],
    ]);
  });

  test("whose day and month could be swapped are read in silence only where that changes nothing", () => {
    const doubtsOf = ({ warnings }) => warnings.filter((warning) => warning.includes("ambiguous"));
    const oneDay = read(tableOf("from;to", "03/04/2026 08:00;03/04/2026 09:00"));
    expect([hoursIn(oneDay), doubtsOf(oneDay), oneDay.timing.calendar.date]).toEqual([[[8, 9]], [], undefined]);
    const twoDays = read(tableOf("from;to", "03/04/2026 22:00;03/05/2026 02:00"));
    expect([hoursIn(twoDays), doubtsOf(twoDays)]).toEqual([[[22, 26]], [expect.stringContaining("month first")]]);
    const apart = tableOf("from;to", "01/02/2026 08:00;03/05/2026 08:00");
    expect(refusalOf(apart, "speed=1")).toMatch(/line 2: column "from" .* day or the month first; set dateOrder/);
    expect(["dateOrder=dmy", "dateOrder=MDY"].map((query) => read(apart, query).timing.calendar.date)).toEqual([
      "2026-02-01",
      "2026-01-02",
    ]);
  });

  test("count elapsed time across a change of the clocks, which timeZone gives back as local time", () => {
    const table = tableOf("from;to", "2026-03-28 22:00;2026-03-29 04:00");
    const { timing, day, ...problem } = read(table, "timeZone=Europe/Vienna&startTime=21:00&latestFinishTime=06:00");
    expect([hoursIn({ ...problem, timing }), day.latestFinishTime / 3600]).toEqual([[[22, 27]], 29]);
    expect([25.5, 26, 27].map((hours) => toWallClock(3600 * hours, timing.calendar) / 3600)).toEqual([25.5, 27, 28]);
    const inUtc = tableOf("from;to", "2026-10-24T20:00Z;2026-10-25T03:00Z");
    expect(hoursIn(read(inUtc, "timeZone=Europe/Vienna"))).toEqual([[22, 29]]);
  });

  test("may be given to the start too, which may then be on the day before", () => {
    const table = tableOf("from;to", "2026-03-15T01:00+01:00;2026-03-15T02:00+01:00");
    // The + of a query that is not escaped arrives as a space.
    for (const start of ["2026-03-14T22:00", "2026-03-14T21:00Z", "2026-03-14T22:00+01:00", "14/03/2026 22:00"]) {
      expect(read(table, `startTime=${start}`).startTime, start).toBe(-7200);
    }
  });

  test.each([
    ["2026-02-30 08:00;", "", /column "from" has "2026-02-30 08:00", which is no day of the calendar/],
    [
      "14/03/2026 08:00;03/15/2026 08:00",
      "",
      /"03\/15\/2026 08:00", which is no day of the calendar with the day first/,
    ],
    ["2026-03-14 08:00Z;2026-03-14 09:00", "", /column "to" .* has no offset, though other dates do/],
    [";2026-03-14 08:00-12:00", "", /neither a plain number nor a time/],
    ["2026-03-14 09:00;2026-03-14 08:00", "", /closes before it opens/],
    ["2026-03-14 08:00;", "timeZone=Vienna", /timeZone must be a name such as/],
    ["2026-03-14 08:00;", "startTime=03/04/2026 08:00", /startTime .* is ambiguous/],
    ["2026-03-14 08:00;", "startTime=2026-03-14T08:00Z", /has an offset, but other dates have none/],
    ["08:00;", "startTime=soon", /route.startTime must be a number, or a time such as "08:00"/],
  ])("%s?%s is refused", (cells, query, message) => {
    expect(refusalOf(tableOf("from;to", cells), `speed=1&${query}`)).toMatch(message);
  });
});
