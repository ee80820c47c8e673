import { quote, type ServiceError } from "../../../errors.js";
import type { Stop, TimeWindow } from "../../../gen/roundsman/v1/solver.js";
import { parseClock } from "../../../problem/clock.js";
import { type Reading, warnOnce } from "../../reading.js";
import { type Column, isAboutTime, secondsIn } from "./headings.js";
import type { NumberReader, RefuseCell } from "./numbers.js";

/** Bracketed notes in a heading that are not a unit, as in "start (hh:mm)". */
const NOT_A_UNIT = /^(h?h:mm(:ss)?|24 ?h|local|time|optional|)$/;
const WITH_UNIT = /^(.*\d) ?([a-z]+)\.?$/i;
/** Such as 0830 or 08.30. The leading zero suggests a time of day rather than a number. */
const CLOCK_WITHOUT_COLON = /^0\d[.,]?[0-5]\d$/;
const BETWEEN_WINDOWS = / ?[;&] ?|, | and |(?<=:\d\d),/;
const BETWEEN_ENDS = / ?(?:(?<!^|e)-|–|—|\bto\b) ?/i;

/** Reads the service time and the windows of each stop from text, as a table or GeoJSON's properties hold them. */
export class TimeReader {
  /** Some window was written as a time of day. */
  isClock = false;
  private readonly columns: readonly Column[];
  /**
   * The error for the first window given as a bare number. It is thrown only if other windows are times of day, since
   * "8" could then mean hours or seconds.
   */
  private bareWindow: ServiceError | undefined = undefined;
  private hasBareService = false;
  private hasScaledService = false;

  constructor(
    columns: readonly Column[],
    private readonly numbers: NumberReader,
    private readonly reading: Reading,
  ) {
    this.columns = columns.filter(({ role }) => isAboutTime(role));
  }

  read(cells: readonly string[], refuseIn: (column: Column) => RefuseCell): Pick<Stop, "serviceTime" | "windows"> {
    let serviceTime = 0;
    const windows: TimeWindow[] = [];
    const numbered = new Map<number, TimeWindow>();
    for (const column of this.columns) {
      const cell = (cells[column.index] ?? "").replace(/\s+/g, " ");
      if (cell === "" || cell === "-") continue;
      const refuse = refuseIn(column);
      if (column.role === "service") {
        serviceTime = this.readTime(cell, column, refuse);
      } else if (column.role === "hours") {
        for (const range of cell.split(BETWEEN_WINDOWS)) windows.push(this.readRange(range, column, refuse));
      } else {
        const end = { [column.role === "opens" ? "earliest" : "latest"]: this.readTime(cell, column, refuse) };
        numbered.set(column.window, checked({ ...numbered.get(column.window), ...end }, cell, refuse));
      }
    }
    return { serviceTime, windows: [...windows, ...numbered.values()] };
  }

  /** Call after the last stop. Refuses or warns of mixed units, which show only across the whole file. */
  finish(): void {
    if (this.isClock && this.bareWindow !== undefined) throw this.bareWindow;
    if (this.isClock) warnOnce(this.reading, "times of day were read as seconds since midnight");
    if (this.isClock && this.hasBareService)
      warnOnce(this.reading, "service times name no unit, and were read as seconds");
    if (this.hasScaledService && this.bareWindow !== undefined) {
      warnOnce(this.reading, "service times became seconds; the windows name no unit, and were read as seconds too");
    }
  }

  private readRange(range: string, column: Column, refuse: RefuseCell): TimeWindow {
    const ends = range.split(BETWEEN_ENDS);
    if (ends.length !== 2) throw refuse(`has ${quote(range)}, which is not a window such as 08:00-12:30`);
    const [earliest, latest] = ends.map((end) => (end === "" ? undefined : this.readTime(end, column, refuse)));
    return checked({ earliest, latest }, range, refuse);
  }

  private readTime(cell: string, column: Column, refuse: RefuseCell): number {
    const isService = column.role === "service";
    const headingUnit = column.unit === undefined || NOT_A_UNIT.test(column.unit) ? undefined : column.unit;
    const clock = parseClock(cell);
    if (clock !== undefined) {
      if (headingUnit !== undefined && secondsIn(headingUnit) !== 3600 && !/:.*:/.test(cell)) {
        throw refuse(`has ${quote(cell)}, which may or may not begin with hours; write it as h:mm:ss, or as a number`);
      }
      if (isService) warnOnce(this.reading, "service times with a colon were read as hours first, and then minutes");
      else this.isClock = true;
      return clock;
    }
    if (/[:/]|\d-\d/.test(cell) || (CLOCK_WITHOUT_COLON.test(cell) && !isService && Number(cell) !== 0)) {
      throw refuse(`has ${quote(cell)}, which is neither a plain number nor a time of day such as 08:30`);
    }
    const [, amount = cell, unit = headingUnit] = WITH_UNIT.exec(cell) ?? [];
    const seconds = unit === undefined ? 1 : secondsIn(unit.toLowerCase());
    if (seconds === undefined) throw refuse(`has the unit ${quote(unit!)}; write s, min or h`);
    const value = this.numbers.read(amount, refuse);
    if (isService) {
      this.hasBareService ||= unit === undefined && value !== 0;
      this.hasScaledService ||= seconds !== 1;
    } else if (unit === undefined && value !== 0) {
      this.bareWindow ??= refuse(`has the bare number ${cell}, but other windows are times of day; write it as one`);
    }
    return value * seconds;
  }
}

function checked(window: TimeWindow, cell: string, refuse: RefuseCell): TimeWindow {
  if ((window.earliest ?? -Infinity) <= (window.latest ?? Infinity)) return window;
  const hint = cell.includes(":") ? "; write 2 a.m. of the next day as 26:00" : "";
  throw refuse(`has ${quote(cell)}, so that a window closes before it opens${hint}`);
}
