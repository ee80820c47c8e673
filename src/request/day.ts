import { badField } from "../errors.js";
import type { Source } from "../formats/read/source.js";
import { Route, type SolveRequest } from "../gen/roundsman/v1/solver.js";
import { LARGEST_MAGNITUDE } from "../problem/costs.js";
import { type Day, MOST_MEASURES, type StopRules } from "../problem/day.js";
import { checkStop } from "./problem.js";

const NO_RULES: StopRules = { delivery: [], pickup: [], setupTime: 0, priority: 0 };
/** The work of placing breaks grows with the square of their number. */
const MOST_BREAKS = 16;

const TIME_RULES = ["breaks", "latestStartTime", "latestFinishTime", "maxDuration", "maxDrivingTime"] as const;
const OTHER_RULES = ["capacity", "shipments", "maxDistance", "skipIfNeeded"] as const;

const isSet = (value: unknown) => (Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false);

/** Loads are only reported unless there is a capacity, and priorities count only under `skipIfNeeded`. */
function ruleOf({ skipCost, setupTime }: StopRules): string | undefined {
  return skipCost !== undefined ? "skipCost" : setupTime !== 0 ? "setupTime" : undefined;
}

const hasFigures = ({ delivery, pickup, priority }: StopRules) => delivery.length + pickup.length + priority > 0;

const stopRulesOf = ({ instance }: SolveRequest, { rules }: Source): readonly StopRules[] =>
  rules?.stops ?? instance!.stops;

/** One rule of the day that needs a schedule, if there is any. */
export function timeRuleIn(request: SolveRequest, source: Source): string | undefined {
  const { route } = request;
  if (route?.objective === "DURATION") return "the objective DURATION";
  if (stopRulesOf(request, source).some(({ setupTime }) => setupTime !== 0)) return "a setupTime";
  return TIME_RULES.find((name) => isSet(route?.[name]));
}

/** Checks each rule of the day by itself. Undefined if the request has none. */
export function readDay(request: SolveRequest, source: Source): Day | undefined {
  const { route = Route.create() } = request;
  const { size } = source;
  const sent = stopRulesOf(request, source);
  const ruled = sent.findIndex(ruleOf);
  const routeRule =
    route.objective === "DURATION" ? "objective" : [...OTHER_RULES, ...TIME_RULES].find((name) => isSet(route[name]));
  const stopRule = ruled === -1 ? undefined : `instance.stops[${ruled}].${ruleOf(sent[ruled]!)}`;
  const firstRule = routeRule ? `route.${routeRule}` : stopRule;
  if (firstRule === undefined && !sent.some(hasFigures)) return undefined;

  const stops = sent.length > 0 ? sent : new Array<StopRules>(size).fill(NO_RULES);
  for (const [index, { skipCost, setupTime }] of sent.entries()) {
    checkRange(`instance.stops[${index}].skipCost`, skipCost, 0);
    checkRange(`instance.stops[${index}].setupTime`, setupTime, 0);
  }
  checkShipments(route, size);
  checkTimes(route);
  const { capacity, shipments, breaks, skipIfNeeded, latestStartTime = route.startTime } = route;
  const {
    latestFinishTime = Infinity,
    maxDuration = Infinity,
    maxDrivingTime = Infinity,
    maxDistance = Infinity,
  } = route;
  const limits = { latestStartTime, latestFinishTime, maxDuration, maxDrivingTime, maxDistance };
  return {
    firstRule,
    stops,
    measures: countMeasures(route, sent),
    capacity,
    shipments,
    breaks,
    skipIfNeeded,
    ...limits,
  };
}

/** `named` is the field that sets the least value. */
function checkRange(field: string, value: number | undefined, least: number, named = ""): void {
  if (value === undefined || (value >= least && value <= LARGEST_MAGNITUDE)) return;
  throw badField(
    field,
    `${field} must be a number from ${named && `${named}, which is `}${least}${named && ","} to ${LARGEST_MAGNITUDE}, not ${value}`,
  );
}

function countMeasures({ capacity, shipments }: Route, stops: readonly StopRules[]): number {
  let first: { field: string; length: number } | undefined;
  const check = (field: string, amounts: readonly number[]) => {
    const { length } = amounts;
    if (length === 0) return;
    first ??= { field, length };
    if (length > MOST_MEASURES)
      throw badField(field, `${field} has ${length} measures, but may have at most ${MOST_MEASURES}`);
    if (length !== first.length)
      throw badField(field, `${field} has ${length} measures, but ${first.field} has ${first.length}`);
    for (const [measure, amount] of amounts.entries()) checkRange(`${field}[${measure}]`, amount, 0);
  };
  check("route.capacity", capacity);
  for (const [index, { delivery, pickup }] of stops.entries()) {
    check(`instance.stops[${index}].delivery`, delivery);
    check(`instance.stops[${index}].pickup`, pickup);
  }
  for (const [index, { load }] of shipments.entries()) check(`route.shipments[${index}].load`, load);
  return first?.length ?? 0;
}

function checkShipments({ shipments }: Route, size: number): void {
  const usedBy = new Map<number, string>();
  for (const [index, shipment] of shipments.entries()) {
    for (const end of ["pickup", "dropoff"] as const) {
      const [field, stop] = [`route.shipments[${index}].${end}`, shipment[end]];
      checkStop(stop, size, field);
      if (usedBy.has(stop))
        throw badField(
          field,
          `${field} is stop ${stop}, and so is ${usedBy.get(stop)}; a stop may be in one shipment, once`,
        );
      usedBy.set(stop, field);
    }
  }
}

function checkTimes(route: Route): void {
  const { startTime, breaks } = route;
  for (const name of ["maxDuration", "maxDrivingTime", "maxDistance"] as const)
    checkRange(`route.${name}`, route[name], 0);
  for (const name of ["latestStartTime", "latestFinishTime"] as const)
    checkRange(`route.${name}`, route[name], startTime, "route.startTime");
  if (breaks.length > MOST_BREAKS)
    throw badField("route.breaks", `there are ${breaks.length} breaks, but a route may have at most ${MOST_BREAKS}`);
  for (const [index, { duration, earliest, latest }] of breaks.entries()) {
    const field = `route.breaks[${index}]`;
    checkRange(`${field}.duration`, duration, 0);
    checkRange(`${field}.earliest`, earliest, -LARGEST_MAGNITUDE);
    checkRange(`${field}.latest`, latest, earliest, "its earliest");
    checkRange(`${field}.latest`, latest, startTime, "route.startTime");
  }
}
