import { quote } from "../errors.js";
import type { Costs, MatrixCosts, PointCosts } from "./costs.js";
import type { Day } from "./day.js";
import type { Details, Units } from "./details.js";
import type { Timing } from "./timing.js";

export type Leg = readonly [from: number, to: number];

/** How the vehicle must come to a stop on roads. */
export interface Approach {
  readonly kerbside: boolean;
  /** Degrees clockwise from north. */
  readonly heading?: number | undefined;
  readonly headingTolerance?: number | undefined;
}

/** The stops and what it takes to travel between them. */
export interface Instance {
  readonly name: string;
  /** A leg is forbidden in these exactly if it is forbidden in `timing.legs`. */
  readonly costs: Costs;
  /** One for each stop, or empty. */
  readonly ids: readonly string[];
  /** Where the stops lie, if that is known, even where a matrix gives the costs. */
  readonly places: PointCosts | undefined;
  /** Undefined if tours have no schedule. */
  readonly timing: Timing | undefined;
  /** The legs' lengths, where they are known apart from the costs. */
  readonly distances: MatrixCosts | undefined;
  /** On roads, three numbers for each stop: the latitude and longitude at which the vehicle stops, and the metres to it. */
  readonly snaps: Float64Array | undefined;
  /** One for each stop, or undefined if no stop has any. */
  readonly approaches: readonly Approach[] | undefined;
  /** Legs that every tour must drive. */
  readonly fixedEdges: readonly Leg[];
  /** Fixed edges hold in the direction given, even where the costs are symmetric. */
  readonly oneWayFixedEdges: boolean;
  readonly details: Details;
  readonly units: Units;
}

export interface RouteShape {
  readonly start?: number | undefined;
  readonly end?: number | undefined;
  readonly open: boolean;
}

export interface RouteRules {
  readonly prefix: readonly number[];
  /** Flat pairs of stops: before, after. */
  readonly precedences: Int32Array;
  readonly startTime: number;
  /** Other than COST only where there is a timing. */
  readonly objective: "COST" | "FINISH_TIME" | "DURATION";
  /** Undefined if the request has none of those rules. */
  readonly day: Day | undefined;
}

/** An instance and a route that have been checked against each other. */
export interface Problem extends Instance, RouteRules {
  readonly size: number;
  /** Reversing part of a tour may change the sum of its legs, or break a one-way fixed edge. */
  readonly directed: boolean;
  readonly open: boolean;
  /** Undefined if the tour may start anywhere. A round trip with a schedule or precedences starts at 0 by default. */
  readonly start: number | undefined;
  /** Set on open routes only. */
  readonly end: number | undefined;
}

export function nameStop(instance: Pick<Instance, "ids">, stop: number): string {
  const id = instance.ids[stop];
  return id ? `stop ${stop} (${quote(id)})` : `stop ${stop}`;
}
