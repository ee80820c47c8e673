import { badField, quote } from "../errors.js";
import { type Costs, isSymmetric } from "./costs.js";
import { refuseImpossible } from "./impossible.js";

export type Leg = readonly [from: number, to: number];

/** The stops and what it costs to travel between them. */
export interface Instance {
  readonly name: string;
  readonly costs: Costs;
  /** One a stop, or none at all. */
  readonly ids: readonly string[];
  /** Legs that every tour must drive. */
  readonly fixedEdges: readonly Leg[];
  /** Fixed edges hold in the direction given, even where the costs are symmetric. */
  readonly oneWayFixedEdges: boolean;
}

export interface RouteShape {
  readonly start?: number | undefined;
  readonly end?: number | undefined;
  readonly open: boolean;
}

/** An instance and a route that have been checked against each other. */
export interface Problem extends Instance {
  readonly size: number;
  /** Driving a stretch backwards may change its cost, or break a rule. */
  readonly directed: boolean;
  readonly open: boolean;
  readonly start: number | undefined;
  /** Set on open routes only. */
  readonly end: number | undefined;
}

export function createProblem(instance: Instance, route: RouteShape): Problem {
  const { size } = instance.costs;
  const { start, end } = route;
  if (start !== undefined) checkStop(start, size, "route.start");
  if (end !== undefined) checkStop(end, size, "route.end");
  const returnsToStart = end !== undefined && end === start;
  if (returnsToStart && route.open) {
    throw badField("route.open", `the route cannot be open, since its start and its end are both stop ${start}`);
  }
  const open = route.open || (end !== undefined && !returnsToStart);
  const directed = (instance.oneWayFixedEdges && instance.fixedEdges.length > 0) || !isSymmetric(instance.costs);
  const problem = { ...instance, size, directed, open, start, end: open ? end : undefined };
  refuseImpossible(problem, (stop) => nameStop(problem, stop));
  return problem;
}

function checkStop(stop: number, size: number, field: string): void {
  if (stop >= size) throw badField(field, `${field} is ${stop}, but the stops are numbered 0 to ${size - 1}`);
}

/** Checks an order that a caller sent. It may leave stops out unless it must be `complete`. */
export function readInitialOrder(problem: Problem, order: readonly number[], complete: boolean): Int32Array {
  const seenAt = new Int32Array(problem.size).fill(-1);
  order.forEach((stop, index) => {
    if (seenAt[stop] !== -1) {
      const field = `initialOrder[${index}]`;
      checkStop(stop, problem.size, field);
      throw badField(field, `initialOrder holds ${nameStop(problem, stop)} twice, at ${seenAt[stop]} and at ${index}`);
    }
    seenAt[stop] = index;
  });
  if (complete && order.length < problem.size) {
    const missing = nameStop(problem, seenAt.indexOf(-1));
    const message = `initialOrder must hold all ${problem.size} stops, but has ${order.length}: ${missing} is missing`;
    throw badField("initialOrder", message);
  }
  return Int32Array.from(order);
}

export function nameStop(instance: Instance, stop: number): string {
  const id = instance.ids[stop];
  return id ? `stop ${stop} (${quote(id)})` : `stop ${stop}`;
}
