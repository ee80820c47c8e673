import { badField } from "../errors.js";
import { isSymmetric } from "../problem/costs.js";
import { firstMissing } from "../problem/price.js";
import { type Instance, nameStop, type Problem, type RouteRules, type RouteShape } from "../problem/problem.js";

/** Checks the route against the instance, and works out its shape. */
export function createProblem(instance: Instance, route: RouteShape & RouteRules): Problem {
  const { costs, timing } = instance;
  const { end, prefix, precedences, startTime, objective, day } = route;
  if (route.start !== undefined) checkStop(route.start, costs.size, "route.start");
  if (end !== undefined) checkStop(end, costs.size, "route.end");
  readDistinctStops(instance, prefix, "route.prefix");
  const given = route.start ?? prefix[0];
  if (prefix.length > 0 && prefix[0] !== given) {
    const [start, first] = [given!, prefix[0]!].map((stop) => nameStop(instance, stop));
    throw badField("route.prefix[0]", `route.prefix begins with ${first}, but route.start is ${start}`);
  }
  const returnsToStart = end !== undefined && end === given;
  if (returnsToStart && route.open) {
    throw badField("route.open", `the route cannot be open, since its start and its end are both stop ${given}`);
  }
  const open = route.open || (end !== undefined && !returnsToStart);
  const start =
    given ??
    (!open && (timing !== undefined || precedences.length > 0 || day?.firstRule !== undefined) ? 0 : undefined);
  const directed =
    (instance.oneWayFixedEdges && instance.fixedEdges.length > 0) ||
    !isSymmetric(costs) ||
    (objective !== "COST" && !isSymmetric(timing!.legs));
  const shape = { size: costs.size, directed, open, start, end: open ? end : undefined };
  return { ...instance, ...shape, prefix, precedences, startTime, objective, day };
}

export function checkStop(stop: number, size: number, field: string): void {
  if (stop >= size) throw badField(field, `${field} is ${stop}, but the stops are numbered 0 to ${size - 1}`);
}

/** Checks an order that a caller sent. A `complete` one may lack only stops that may be left out. */
export function readInitialOrder(problem: Problem, order: readonly number[], complete: boolean): Int32Array {
  const seenAt = readDistinctStops(problem, order, "initialOrder");
  const missing = complete ? (firstMissing(problem, seenAt) ?? (order.length === 0 ? 0 : undefined)) : undefined;
  if (missing !== undefined) {
    const rule = problem.day ? "every stop that may not be left out" : `all ${problem.size} stops`;
    const message = `initialOrder must hold ${rule}, but has ${order.length}: ${nameStop(problem, missing)} is missing`;
    throw badField("initialOrder", message);
  }
  return Int32Array.from(order);
}

/** Refuses a stop that is repeated or out of range. Returns each stop's position in the list, or -1. */
function readDistinctStops(instance: Instance, stops: readonly number[], list: string): Int32Array {
  const seenAt = new Int32Array(instance.costs.size).fill(-1);
  stops.forEach((stop, index) => {
    if (seenAt[stop] !== -1) {
      const field = `${list}[${index}]`;
      checkStop(stop, seenAt.length, field);
      throw badField(field, `${list} holds ${nameStop(instance, stop)} twice, at ${seenAt[stop]} and at ${index}`);
    }
    seenAt[stop] = index;
  });
  return seenAt;
}
