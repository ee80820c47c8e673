import { type Instance, type JobStops_Setting, Route } from "../../gen/roundsman/v1/solver.js";
import { DAY, writeClock } from "../../problem/clock.js";
import type { Problem } from "../../problem/problem.js";

/** A message leaves out a limit that is infinite. */
export const finite = (limit: number | undefined) => (Number.isFinite(limit) ? limit : undefined);

/** All of a problem but its stops, as fields of a request. Undefined if these fields cannot express it. */
export function settingOf(problem: Problem, roads: Instance["roads"]): JobStops_Setting | undefined {
  const { costs, timing, distances, fixedEdges } = problem;
  const isByPlaces = costs.kind === "points" && (costs.metric === "plane" || costs.metric === "sphere");
  const hasMatrix = distances !== undefined || (timing !== undefined && timing.legs !== costs);
  if (!(isByPlaces || roads) || hasMatrix || fixedEdges.length > 0 || timing?.calendar?.changes.length)
    return undefined;
  const speed = roads === undefined ? timing?.speed : undefined;
  // On a plane, times are seconds only by the clock or by a speed's unit.
  const isInMetres = problem.units.hasSeconds && (problem.units.metresPerLength === 1 || !timing?.isClock);
  return { route: routeOf(problem), roads, speed, speedUnit: speed !== undefined && isInMetres ? "m/s" : undefined };
}

function routeOf(problem: Problem): Route {
  const { start, end, open, objective, startTime, timing, day, precedences: pairs } = problem;
  const shipments = day?.shipments ?? [];
  const dropoffOf = new Map(shipments.map(({ pickup, dropoff }) => [pickup, dropoff]));
  const precedences = Array.from({ length: pairs.length / 2 }, (_, at) => ({
    before: pairs[2 * at]!,
    after: pairs[2 * at + 1]!,
  }));
  const date = Number.isInteger(startTime) && startTime >= 0 && startTime < DAY ? timing?.calendar?.date : undefined;
  return Route.create({
    start,
    end,
    open,
    objective,
    prefix: [...problem.prefix],
    precedences: precedences.filter(({ before, after }) => dropoffOf.get(before) !== after),
    shipments: shipments.map((shipment) => ({ ...shipment, load: [...shipment.load] })),
    ...(date === undefined ? { startTime } : { startAt: `${date}T${writeClock(startTime)}` }),
    clockTimes: timing?.isClock,
    capacity: [...(day?.capacity ?? [])],
    measureNames: [...problem.units.measures],
    breaks: [...(day?.breaks ?? [])],
    latestStartTime: day?.latestStartTime === startTime ? undefined : day?.latestStartTime,
    latestFinishTime: finite(day?.latestFinishTime),
    maxDuration: finite(day?.maxDuration),
    maxDrivingTime: finite(day?.maxDrivingTime),
    maxDistance: finite(day?.maxDistance),
    skipIfNeeded: day?.skipIfNeeded,
  });
}
