import type { Effort, Tour, Visit } from "../../gen/roundsman/v1/solver.js";
import type { PricedTour } from "../../problem/price.js";
import type { SkippedStop } from "../../problem/skipped.js";
import type { VisitColumns } from "../../problem/travel.js";

/** A priced tour as the API gives it. Every file is written from this message, so files and replies always agree. */
export function toTour(
  priced: PricedTour,
  ids: readonly string[],
  foundAt?: Effort,
  skipped: readonly SkippedStop[] = priced.skipped.map(unexplained),
): Tour {
  const order = new Array<number>(priced.order.length);
  for (let i = 0; i < order.length; i++) order[i] = priced.order[i]!;
  return {
    order,
    ids: ids.length === 0 ? [] : order.map((stop) => ids[stop]!),
    cost: priced.cost,
    visits: visitsOf(priced),
    finishTime: priced.finishTime,
    violations: priced.violations.map(({ excess: _, ...violation }) => violation),
    foundAt,
    feasible: priced.violations.length === 0,
    drivingTime: priced.travel.drivingTime,
    distance: priced.travel.distance,
    polyline: "",
    objectiveValue: priced.objective,
    startTime: priced.startTime,
    breaks: [...priced.breaks],
    skipped: skipped.map(({ stop, reason, message }) => ({
      stop,
      id: ids[stop] ?? "",
      reason: reason ?? "KIND_UNSPECIFIED",
      message,
    })),
  };
}

const unexplained = (stop: number) => ({
  stop,
  reason: undefined,
  message: "the reason is given when the search ends",
});

function visitsOf({ times, travel, aboard }: PricedTour): Visit[] {
  const columns = Object.entries(travel.columns) as [keyof VisitColumns, Float64Array][];
  return Array.from({ length: times.length / 3 }, (_, i) => {
    const visit: Visit = {
      arrival: times[3 * i]!,
      serviceStart: times[3 * i + 1]!,
      departure: times[3 * i + 2]!,
      load: aboard ? [...aboard[i]!] : [],
    };
    for (const [name, column] of columns) if (!Number.isNaN(column[i])) visit[name] = column[i];
    return visit;
  });
}
