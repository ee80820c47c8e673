import { stringify } from "csv-stringify/sync";
import type { Tour } from "../../gen/roundsman/v1/solver.js";
import { writeClock } from "../../problem/clock.js";
import { legCostOf } from "../../problem/costs.js";
import type { Problem } from "../../problem/problem.js";
import { isOnEarth, isOnRoads, placeOf, stopsDriven } from "./places.js";
import { type VisitRecord, visitRecords } from "./visits.js";

type Column<Value = string | number> = [heading: string, cell: (visit: VisitRecord) => Value | undefined];

/**
 * One row for each stop. The id comes first, because a spreadsheet that splits at semicolons honours quotes only at the
 * start of the line.
 */
export function writeCsv(problem: Problem, tour: Tour): string {
  const columns = columnsOf(problem, tour);
  const rows = visitRecords(problem, tour).map((visit) => columns.map(([, cell]) => cell(visit)));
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
  const asClock = ([heading, cell]: Column<number>): Column => [
    `${heading}_clock`,
    (visit) => (cell(visit) === undefined ? undefined : writeClock(cell(visit)!)),
  ];
  const onlyIf = (isWanted: boolean, ...columns: Column[]) => (isWanted ? columns : []);
  return [
    ...onlyIf(ids.length > 0, ["id", ({ id }) => id]),
    ["stop", ({ stop }) => stop],
    ["sequence", ({ sequence }) => sequence],
    ...axes.map((heading, axis): Column => [heading, ({ stop }) => placeOf(places!, stop)[axis]]),
    ["cost_to_next", costToNext],
    ...onlyIf(timing !== undefined, ...times),
    ...onlyIf(timing?.isClock === true, ...times.map(asClock)),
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
  ];
}
