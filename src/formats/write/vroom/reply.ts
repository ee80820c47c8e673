import type { Tour } from "../../../gen/roundsman/v1/solver.js";
import { decodePolyline, encodePolyline } from "../../polyline.js";
import type { Site, Task, VroomDay } from "../../read/vroom/day.js";
import { matricesOf, ratesOf } from "../../read/vroom/legs.js";
import { type Leg, ROUNDING, type TimedStep, timetableOf } from "./timetable.js";

const POLYLINE_DECIMALS = 5;

export interface ComputingTimes {
  readonly loading: number;
  readonly solving: number;
  readonly routing: number;
}

export interface VroomReply {
  readonly json: Uint8Array;
  readonly rank: { readonly priority: number; readonly unassigned: number; readonly cost: number };
}

const cut = (value: number) => Math.floor(value + ROUNDING);
const sum = (numbers: readonly number[]) => numbers.reduce((total, number) => total + number, 0);
const isTask = (what: TimedStep["what"]): what is Task => typeof what !== "string" && "type" in what;
const echo = (site: Site) => ({ location: site.location, location_index: site.location_index });

/** VROOM's answer, from a tour of the translated request. Undefined if the tour is late when timed VROOM's way. */
export function vroomReplyOf(day: VroomDay, tour: Tour, times: ComputingTimes): VroomReply | undefined {
  // With no feasible tour, not even the way from the start to the end fits, and the vehicle stays where it is.
  const legs = tour.feasible ? legsOf(day, tour) : [];
  const served = legs.flatMap(({ to }) => (to === "end" ? [] : to));
  const timetable = served.length === 0 ? [] : timetableOf(day, legs);
  if (timetable === undefined) return undefined;
  const steps = stepsOf(day, timetable, served);
  const totals = totalsOf(day, steps, served);
  const cost = served.length === 0 ? 0 : costOf(day, tour);
  const { id: vehicle, description } = day.vehicle;
  const geometry = tour.polyline === "" ? undefined : encodePolyline(decodePolyline(tour.polyline), POLYLINE_DECIMALS);
  const routes = served.length === 0 ? [] : [{ vehicle, cost, description, ...totals, steps, geometry }];
  const isServed = new Set(served);
  const unassigned = day.tasks
    .filter((task) => !isServed.has(task))
    .map((task) => ({ id: task.id, ...echo(task), type: task.type, description: task.description }));
  const summary = { cost, routes: routes.length, unassigned: unassigned.length, ...totals, computing_times: times };
  const json = new TextEncoder().encode(JSON.stringify({ code: 0, summary, unassigned, routes }));
  return { json, rank: { priority: totals.priority, unassigned: unassigned.length, cost } };
}

/** The breaks that the tour had no need of fall on its last leg. */
function legsOf(day: VroomDay, tour: Tour): Leg[] {
  const { order, visits, breaks } = tour;
  const places = [...order.keys()].filter((place) => typeof day.stops[order[place]!] !== "string");
  const sums = [{ drivingTime: 0, distance: 0 }, ...places.map((place) => visits[place]!), tour];
  const legOfBreak = day.breaks.map((_, index) => {
    return places.filter((place) => place < (breaks[index]?.afterVisits ?? Infinity)).length;
  });
  return [...places.map((place) => day.stops[order[place]!] as Task), "end" as const].map((to, leg) => ({
    seconds: sums[leg + 1]!.drivingTime! - sums[leg]!.drivingTime!,
    metres: (sums[leg + 1]!.distance ?? 0) - (sums[leg]!.distance ?? 0),
    breaks: day.breaks.filter((_, index) => legOfBreak[index] === leg),
    to,
  }));
}

function tellsDistance(day: VroomDay): boolean {
  const { sent, vehicle } = day;
  if (day.hasMatrices) return matricesOf(day).distances !== undefined;
  return Boolean(sent.options.g) || vehicle.costs.per_km > 0 || vehicle.max_distance !== undefined;
}

function stepsOf(day: VroomDay, timetable: readonly TimedStep[], served: readonly Task[]) {
  const { capacity } = day.vehicle;
  const hasDistance = tellsDistance(day);
  const jobs = served.filter(({ type }) => type === "job");
  let load = capacity.map((_, measure) => sum(jobs.map(({ unloaded }) => unloaded[measure]!)));
  const identityOf = ({ what }: TimedStep) => {
    if (typeof what === "string")
      return { type: what, ...echo(day[what] ?? served.at(what === "start" ? 0 : -1)!), service: 0 };
    const { id, description } = what;
    if (isTask(what)) return { type: what.type, description, ...echo(what), id, job: id, service: what.service };
    return { type: "break", description, id, service: what.duration };
  };
  return timetable.map((step) => {
    const { what, arrival, start, setup, seconds, metres } = step;
    if (isTask(what)) load = load.map((aboard, measure) => aboard + what.loaded[measure]! - what.unloaded[measure]!);
    return {
      ...identityOf(step),
      setup,
      waiting_time: cut(start) - cut(arrival),
      load: capacity.length > 0 ? load : undefined,
      arrival: cut(arrival),
      duration: cut(seconds),
      violations: [],
      distance: hasDistance ? Math.round(metres) : undefined,
    };
  });
}

function totalsOf(day: VroomDay, steps: ReturnType<typeof stepsOf>, served: readonly Task[]) {
  const { capacity } = day.vehicle;
  const total = (side: "loaded" | "unloaded") =>
    capacity.map((_, measure) => sum(served.map((task) => task[side][measure]!)));
  return {
    ...(capacity.length > 0 ? { delivery: total("unloaded"), amount: total("unloaded"), pickup: total("loaded") } : {}),
    setup: sum(steps.map(({ setup }) => setup)),
    service: sum(steps.map(({ service }) => service)),
    duration: steps.at(-1)?.duration ?? 0,
    waiting_time: sum(steps.map(({ waiting_time }) => waiting_time)),
    priority: sum(served.map(({ priority }) => priority)),
    distance: tellsDistance(day) ? (steps.at(-1)?.distance ?? 0) : undefined,
    violations: [],
  };
}

function costOf(day: VroomDay, { cost, drivingTime, distance = 0 }: Tour): number {
  const { costPerSecond, costPerMetre } = ratesOf(day.vehicle);
  // Roads with no rate at all are searched by their seconds, but cost nothing.
  const travel = day.hasMatrices ? cost : costPerSecond * drivingTime! + costPerMetre * distance;
  return day.vehicle.costs.fixed + cut(travel);
}
