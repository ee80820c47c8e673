import { badFile, quoteSome } from "../../../errors.js";
import { checkStopCount } from "../../reading.js";
import type { FileReading } from "../file-reading.js";
import type { FileRules, Source } from "../source.js";
import { readFileStops, type StopFields } from "../stops.js";
import { readAmounts } from "./amounts.js";
import { checkMeasures, readCargo } from "./cargo.js";
import { chooseColumns } from "./columns.js";
import { detailsOf, distinctHeadings, showColumns } from "./details.js";
import { ColumnsInUse } from "./guesses.js";
import { warnOfUnused } from "./hints.js";
import { numbersIn } from "./numbers.js";
import { holdsPairs, readPairing, splitShipments } from "./pairs.js";
import { readPlaces } from "./places.js";
import { isAboutLoad, isAboutPair, isAboutPlace, isAboutTime, isAboutWindow, type Role } from "./roles.js";
import { readSpans } from "./spans.js";
import { type Column, type Row, shownAt, type Table } from "./table.js";
import { readWindows } from "./windows.js";

/** Reads a table as stops. `checkRows` lets a format refuse rows of the wrong shape, once the columns have their roles. */
export function readTable(
  written: Table,
  reading: FileReading,
  checkRows?: (columns: readonly Column[]) => void,
): Source {
  checkStopCount(written.rows.length, "points", "instance.file", reading);
  showColumns(written, [], reading);
  const choice = chooseColumns(written, reading);
  showColumns(written, choice.columns, reading);
  checkRows?.(choice.columns);
  const table = splitShipments(written, choice.columns);
  checkStopCount(table.rows.length, "points", "instance.file", reading);
  const inUse = new ColumnsInUse(choice, reading);
  const places = readPlaces(table, inUse.of(isAboutPlace), reading);
  const { services, parking, windows } = readTimes(table, inUse, reading);
  const ids = idsOf(table, inUse.of((role) => role === "id")[0]);
  const rules = readRules(table, inUse, ids, parking.values, reading);

  showColumns(written, inUse.all, reading);
  const headings = distinctHeadings(table);
  const isUnused = (index: number) =>
    headings[index] !== undefined && !inUse.all.some((column) => column.index === index);
  warnOfUnused(table, choice, [...headings.keys()].filter(isUnused), headings as string[], reading);
  const stops = places.map(
    (place, stop): StopFields => ({
      id: ids[stop]!,
      serviceTime: services.values[stop] || 0,
      windows: windows.byStop.get(stop) ?? [],
      ...place,
    }),
  );
  const isPlaced = inUse.of(isAboutPlace).length > 0 || table.rows[0]!.position !== undefined;
  const source = readFileStops(stops, (stop) => table.placeOf(table.rows[stop]!));
  return {
    ...source,
    ...(isPlaced ? {} : { placesFault: lackOfPlaces(table) }),
    ownServices: services.values,
    isClock: windows.isClock,
    dated: windows.dated,
    rules,
    details: detailsOf(table, inUse.all, headings, reading),
  };
}

function lackOfPlaces({ headings, headerPlace }: Table) {
  const fault = `the file has no coordinates among ${quoteSome(headings)}, and there is no matrix`;
  const advice = "name them as in columns=lat:North,lon:East. Addresses are not looked up";
  return badFile(`${headerPlace}${fault}; ${advice}`);
}

function idsOf({ rows }: Table, column: Column | undefined): string[] {
  const idOf = (row: Row) => (column === undefined ? "" : shownAt(row, column.index));
  const isShipment = (stop: number) => rows[stop]!.end === "pickup" && rows[stop + 1]?.cells === rows[stop]!.cells;
  return rows.map((row, stop) => (isShipment(stop) && idOf(row) !== "" ? `${idOf(row)} (pickup)` : idOf(row)));
}

function readTimes(table: Table, inUse: ColumnsInUse, reading: FileReading) {
  const isSure = ({ origin }: Column) => origin !== "guessed";
  const numbersFor = (columns: readonly Column[]) => {
    const others = [...inUse.of(isAboutPlace), ...inUse.of(isAboutTime).filter(isSure)];
    return numbersIn(table, columns.length === 0 ? [] : [...new Set([...others, ...columns])], reading);
  };
  const [services, parking] = (["service", "parking"] as const).map((wanted) =>
    inUse.read(
      (role) => role === wanted,
      (columns) => readSpans(table, columns, numbersFor(columns), reading),
    ),
  ) as [ReturnType<typeof readSpans>, ReturnType<typeof readSpans>];
  const windows = inUse.read(
    (role) => isAboutWindow(role) || role === "date",
    (columns) => readWindows(table, columns, numbersFor(columns), reading),
  );
  for (const [name, { hasBare, hasScaled }] of Object.entries({ service: services, parking })) {
    if (hasBare && (windows.isClock || reading.isClockStart)) {
      reading.warnings.push(`${name} times name no unit, and were read as seconds`);
    }
    if (hasScaled && windows.hasPlain) {
      reading.warnings.push(`${name} times became seconds; the windows name no unit, and were read as seconds too`);
    }
  }
  return { services, parking, windows };
}

function readRules(
  table: Table,
  inUse: ColumnsInUse,
  ids: readonly string[],
  parking: Float64Array,
  reading: FileReading,
): FileRules | undefined {
  const pairColumns = inUse.of(isAboutPair);
  inUse.drop(pairColumns.filter((column) => column.origin === "guessed" && !holdsPairs(table, column, pairColumns)));
  const pairing = inUse.read(isAboutPair, (columns) => readPairing(table, columns, ids, reading));
  const amountsIn = (column: Column) => readAmounts(table, column, inUse.of(isAboutPlace), reading);
  const cargo = inUse.read(isAboutLoad, (columns) => readCargo(table, columns, pairing, amountsIn));
  checkMeasures(cargo, reading);
  const amountsFor = (wanted: Role) =>
    inUse.read(
      (role) => role === wanted,
      ([column]) => column && amountsIn(column),
    );
  const [priorities, skipCosts] = [amountsFor("priority"), amountsFor("skipCost")];
  if (priorities !== undefined && reading.skipsIfNeeded) {
    reading.warnings.push(
      "a higher priority was taken to matter more, so stops of priority 1 are left out before those of 2",
    );
  }
  const { shipments, measures } = cargo;
  if (shipments.length + measures.length === 0 && !priorities && !skipCosts && !parking.some(Boolean)) return undefined;
  const stops = table.rows.map((_, stop) => ({
    ...cargo.loadsAt(stop),
    setupTime: parking[stop] || 0,
    priority: priorities?.[stop] || 0,
    skipCost: Number.isNaN(skipCosts?.[stop]) ? undefined : skipCosts?.[stop],
  }));
  return { stops, shipments, measures };
}
