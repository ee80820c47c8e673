import { type LegCost, legCostOf } from "./costs.js";
import type { Problem } from "./problem.js";
import { legTimeOf } from "./timing.js";

/** The figures that a visit may have besides its times. Each column is parallel to the order, with NaN for none. */
export type VisitColumns = Partial<
  Record<"drivingTime" | "distance" | "roadLat" | "roadLon" | "snapMetres" | "costToNext", Float64Array>
>;

/** How far and for how long a tour drives, as far as the problem tells. Forbidden legs add nothing. */
export interface Travel {
  readonly drivingTime: number | undefined;
  readonly distance: number | undefined;
  readonly columns: VisitColumns;
}

export function travelOf(problem: Problem, order: Int32Array): Travel {
  const { timing, distances, snaps } = problem;
  const times = timing && runningSums(problem, order, legTimeOf(timing));
  const lengths = distances && runningSums(problem, order, legCostOf(distances));
  const columns: VisitColumns = snaps === undefined ? {} : roadColumns(problem, snaps, order);
  if (times !== undefined) columns.drivingTime = times.subarray(0, order.length);
  if (lengths !== undefined) columns.distance = lengths.subarray(0, order.length);
  return { drivingTime: times?.at(-1), distance: lengths?.at(-1), columns };
}

/** The leg that leaves a place of the order, or NaN if there is none or it is forbidden. */
function legAfter({ open }: Problem, order: Int32Array, place: number, measure: LegCost): number {
  const isLast = place === order.length - 1;
  if (isLast && (open || place === 0)) return Number.NaN;
  const leg = measure(order[place]!, order[isLast ? 0 : place + 1]!);
  return leg === Infinity ? Number.NaN : leg;
}

/** The sum up to each stop of the order, and last the whole tour's. */
function runningSums(problem: Problem, order: Int32Array, measure: LegCost): Float64Array {
  const sums = new Float64Array(order.length + 1);
  for (let place = 0; place < order.length; place++) {
    sums[place + 1] = sums[place]! + (legAfter(problem, order, place, measure) || 0);
  }
  return sums;
}

function roadColumns(problem: Problem, snaps: Float64Array, order: Int32Array): VisitColumns {
  const column = (offset: number) => Float64Array.from(order, (stop) => snaps[3 * stop + offset]!);
  const legCost = legCostOf(problem.costs);
  const costToNext = Float64Array.from(order, (_, place) => legAfter(problem, order, place, legCost));
  return { roadLat: column(0), roadLon: column(1), snapMetres: column(2), costToNext };
}
