import { stringify } from "csv-stringify/sync";
import type { TakenBreak, Tour } from "../../gen/roundsman/v1/solver.js";
import { toWallClock, writeClock } from "../../problem/clock.js";
import { legCostOf } from "../../problem/costs.js";
import type { Problem } from "../../problem/problem.js";
import { detailColumns } from "./details.js";
import { isOnEarth, isOnRoads, placeOf, stopsDriven } from "./places.js";
import { type SkippedRecord, skippedRecords, type VisitRecord, visitRecords } from "./visits.js";

type Column<Value = string | number> = [
  heading: string,
  cell: (visit: VisitRecord) => Value | undefined,
  cellIfSkipped?: (record: SkippedRecord) => Value | undefined,
];

/**
 * One row for each stop, with those that are left out at the end. The id comes first, because a spreadsheet that splits at semicolons honours quotes only at the
 * start of the line.
 */
export function writeCsv(problem: Problem, tour: Tour): string {
  const columns = columnsOf(problem, tour);
  const rows = visitRecords(problem, tour).map((visit) => columns.map(([, cell]) => cell(visit)));
  for (const record of skippedRecords(problem, tour)) rows.push(columns.map(([, , cell]) => cell?.(record)));
  return stringify([columns.map(([heading]) => heading), ...rows], {
    escape_formulas: true,
    quoted_match: /[;\t\r\n]|^\s/,
    // Excel needs a byte-order mark to recognise UTF-8, but other programs trip over it, so only non-ASCII ids get one.
    bom: problem.ids.some((id) => /[^\0-~]/.test(id)),
  });
}

function columnsOf(problem: Problem, tour: Tour): Column[] {
  const { ids, places, timing } = problem;
  const driven = stopsDriven(problem, tour);
  const legCost = legCostOf(problem.costs);
  const costToNext = ({ stop, sequence }: VisitRecord) => {
    // On roads, the problem is read without its table, and has only stand-ins for its costs.
    if (isOnRoads(tour)) return tour.visits[sequence - 1]!.costToNext;
    const cost = sequence < driven.length ? legCost(stop, driven[sequence]!) : Infinity;
    return cost === Infinity ? undefined : cost;
  };
  const axes = places === undefined ? [] : isOnEarth(places) ? ["lat", "lon"] : ["x", "y"];
  const times: Column<number>[] = [
    ["arrival", ({ arrival }) => arrival],
    ["service_start", ({ serviceStart }) => serviceStart],
    ["departure", ({ departure }) => departure],
    ["finish_time", ({ sequence }) => (sequence === tour.order.length ? tour.finishTime : undefined)],
  ];
  const clockOf = (time: number) => writeClock(toWallClock(time, timing?.calendar));
  const asClock = ([heading, cell]: Column<number>): Column => [
    `${heading}_clock`,
    (visit) => (cell(visit) === undefined ? undefined : clockOf(cell(visit)!)),
  ];
  const onlyIf = (isWanted: boolean, ...columns: Column[]) => (isWanted ? columns : []);
  return [
    ...onlyIf(
      ids.length > 0,
      forEveryStop("id", ({ id }) => id),
    ),
    forEveryStop("stop", ({ stop }) => stop),
    ["sequence", ({ sequence }) => sequence],
    ...axes.map((heading, axis) => forEveryStop(heading, ({ stop }) => placeOf(places!, stop)[axis])),
    ["cost_to_next", costToNext],
    ...onlyIf(timing !== undefined, ...times),
    ...onlyIf(timing?.hasClockWindows === true, ...times.map(asClock)),
    ...onlyIf(tour.violations.length > 0, ["violations", ({ violations }) => violations]),
    ...onlyIf(
      timing !== undefined && tour.distance !== undefined,
      ["driving_time", ({ drivingTime }) => drivingTime],
      ["distance", ({ distance }) => distance],
    ),
    ...onlyIf(
      isOnRoads(tour),
      ["road_lat", ({ roadLat }) => roadLat],
      ["road_lon", ({ roadLon }) => roadLon],
      ["snap_metres", ({ snapMetres }) => snapMetres],
    ),
    ...loadColumns(tour),
    ...breakColumns(tour, timing?.isClock ? clockOf : undefined),
    ...onlyIf(tour.skipped.length > 0, ["skipped", () => undefined, ({ skipped }) => skipped]),
    // Programs may read columns by position, so those that a request did not always have come last.
    ...onlyIf(timing?.isClock === true && !timing.hasClockWindows, ...times.map(asClock)),
    ...detailColumns(problem).map(({ heading, cells }) => forEveryStop(heading, ({ stop }) => cells[stop])),
  ];
}

function forEveryStop(
  heading: string,
  cell: (record: VisitRecord | SkippedRecord) => string | number | undefined,
): Column {
  return [heading, cell, cell];
}

function loadColumns({ visits }: Tour): Column[] {
  const measures = visits[0]?.load ?? [];
  return measures.map((_, measure) => [
    measures.length === 1 ? "load" : `load_${measure + 1}`,
    ({ load }) => load![measure],
  ]);
}

/** A break stands in the row of the stop that it follows. Several there are parted by spaces. */
function breakColumns({ breaks }: Tour, clockOf: ((time: number) => string) | undefined): Column[] {
  const column = (heading: string, write: (taken: TakenBreak) => string | number): Column => [
    heading,
    ({ sequence }) => {
      const cells = breaks.filter(({ afterVisits }) => Math.max(1, afterVisits) === sequence).map(write);
      return cells.length > 1 ? cells.join(" ") : cells[0];
    },
  ];
  if (breaks.length === 0) return [];
  const sides = ["start", "end"] as const;
  return [
    ...sides.map((side) => column(`break_${side}`, (taken) => taken[side])),
    ...(clockOf ? sides.map((side) => column(`break_${side}_clock`, (taken) => clockOf(taken[side]))) : []),
  ];
}
