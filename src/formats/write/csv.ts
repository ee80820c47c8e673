import { stringify } from "csv-stringify/sync";
import { writeClock } from "../../problem/clock.js";
import { legCostOf } from "../../problem/costs.js";
import type { PricedTour } from "../../problem/price.js";
import type { Problem } from "../../problem/problem.js";
import { isOnEarth, placeOf, stopsDriven } from "./places.js";
import { type VisitRecord, visitRecords } from "./visits.js";

type Column<Value = string | number> = [heading: string, cell: (visit: VisitRecord) => Value | undefined];

/**
 * One row for each stop. The id comes first, because a spreadsheet that splits at semicolons honours quotes only at the
 * start of the line.
 */
export function writeCsv(problem: Problem, tour: PricedTour): string {
  const columns = columnsOf(problem, tour);
  const rows = visitRecords(problem, tour).map((visit) => columns.map(([, cell]) => cell(visit)));
  return stringify([columns.map(([heading]) => heading), ...rows], {
    escape_formulas: true,
    quoted_match: /[;\t\r\n]|^\s/,
    // Excel needs a byte-order mark to recognise UTF-8, but other programs trip over it, so only non-ASCII ids get one.
    bom: problem.ids.some((id) => /[^\0-~]/.test(id)),
  });
}

function columnsOf(problem: Problem, tour: PricedTour): Column[] {
  const { ids, places, timing, size } = problem;
  const driven = stopsDriven(problem, tour);
  const legCost = legCostOf(problem.costs);
  const costToNext = ({ stop, sequence }: VisitRecord) => {
    const cost = sequence < driven.length ? legCost(stop, driven[sequence]!) : Infinity;
    return cost === Infinity ? undefined : cost;
  };
  const axes = places === undefined ? [] : isOnEarth(places) ? ["lat", "lon"] : ["x", "y"];
  const times: Column<number>[] = [
    ["arrival", ({ arrival }) => arrival],
    ["service_start", ({ serviceStart }) => serviceStart],
    ["departure", ({ departure }) => departure],
    ["finish_time", ({ sequence }) => (sequence === size ? tour.finishTime : undefined)],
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
  ];
}
