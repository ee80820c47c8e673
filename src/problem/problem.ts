import { badField, quote } from "../errors.js";
import { type Costs, isSymmetric, type PointCosts } from "./costs.js";
import { refuseImpossible } from "./impossible.js";
import type { Timing } from "./timing.js";

export type Leg = readonly [from: number, to: number];

/** The stops and what it takes to travel between them. */
export interface Instance {
  readonly name: string;
  /** They forbid every leg that the timing forbids, and the other way round. */
  readonly costs: Costs;
  /** One a stop, or none at all. */
  readonly ids: readonly string[];
  /** Where the stops lie, if that is known, even where a matrix gives the costs. */
  readonly places: PointCosts | undefined;
  /** Set where tours have a schedule. */
  readonly timing: Timing | undefined;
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

export interface RouteRules {
  readonly prefix: readonly number[];
  /** Pairs of a stop and one that must come later. */
  readonly precedences: Int32Array;
  readonly startTime: number;
  /** FINISH_TIME only where there is a timing. */
  readonly objective: "COST" | "FINISH_TIME";
}

/** An instance and a route that have been checked against each other. */
export interface Problem extends Instance, RouteRules {
  readonly size: number;
  /** Driving a stretch backwards may change the sum of its legs, or break a fixed edge. */
  readonly directed: boolean;
  readonly open: boolean;
  /** Set wherever it matters, also for a round trip. */
  readonly start: number | undefined;
  /** Set on open routes only. */
  readonly end: number | undefined;
}

export function createProblem(instance: Instance, route: RouteShape & RouteRules): Problem {
  const { costs, timing } = instance;
  const { end, prefix, precedences, startTime, objective } = route;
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
  const start = given ?? (!open && (timing !== undefined || precedences.length > 0) ? 0 : undefined);
  const directed =
    (instance.oneWayFixedEdges && instance.fixedEdges.length > 0) ||
    !isSymmetric(costs) ||
    (objective === "FINISH_TIME" && !isSymmetric(timing!.legs));
  const shape = { size: costs.size, directed, open, start, end: open ? end : undefined };
  const problem = { ...instance, ...shape, prefix, precedences, startTime, objective };
  refuseImpossible(problem, (stop) => nameStop(problem, stop));
  return problem;
}

export function checkStop(stop: number, size: number, field: string): void {
  if (stop >= size) throw badField(field, `${field} is ${stop}, but the stops are numbered 0 to ${size - 1}`);
}

/** Checks an order that a caller sent. It may leave stops out unless it must be `complete`. */
export function readInitialOrder(problem: Problem, order: readonly number[], complete: boolean): Int32Array {
  const seenAt = readDistinctStops(problem, order, "initialOrder");
  if (complete && order.length < problem.size) {
    const missing = nameStop(problem, seenAt.indexOf(-1));
    const message = `initialOrder must hold all ${problem.size} stops, but has ${order.length}: ${missing} is missing`;
    throw badField("initialOrder", message);
  }
  return Int32Array.from(order);
}

/** Returns where each stop stands in the list, or -1. */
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

export function nameStop(instance: Instance, stop: number): string {
  const id = instance.ids[stop];
  return id ? `stop ${stop} (${quote(id)})` : `stop ${stop}`;
}
