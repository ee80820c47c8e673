import { badField } from "../../../errors.js";
import { Instance, Route, SolveRequest, Stop } from "../../../gen/roundsman/v1/solver.js";
import type { Reading } from "../../reading.js";
import { nameOf, type Site, type Task, type VroomDay } from "./day.js";
import { legsOf } from "./legs.js";
import { type SetupModel, timesUnder } from "./setups.js";

export function toSolveRequest(day: VroomDay, reading: Reading, setups: SetupModel = "careful"): SolveRequest {
  const { vehicle, shift, stops, tasks } = day;
  const hasTimeRules =
    vehicle.time_window !== undefined || day.breaks.length > 0 || tasks.some((task) => task.time_windows);
  const capacity = [...vehicle.capacity, ...(vehicle.max_tasks === undefined ? [] : [vehicle.max_tasks])];
  // Where every task is sure to fit, the request has no rules, and gets the quicker plain search.
  const mayNotFit =
    hasTimeRules || capacity.length > 0 || (vehicle.max_travel_time ?? vehicle.max_distance) !== undefined;
  const timesOf = timesUnder(hasTimeRules ? setups : "unshared", day);
  const stopOf = (task: Task) => ({
    ...placeOf(task),
    ...loadsOf(task, vehicle.max_tasks !== undefined),
    id: nameOf(task),
    ...timesOf(task),
    priority: mayNotFit ? task.priority : 0,
  });
  const route = Route.create({
    start: stops[0] === "start" ? 0 : undefined,
    end: stops.at(-1) === "end" ? stops.length - 1 : undefined,
    open: day.end === undefined,
    capacity,
    shipments: stops.flatMap((stop, pickup) => {
      if (typeof stop === "string" || stop.type !== "pickup") return [];
      return { pickup, dropoff: pickup + 1, load: [...stop.loaded, ...(vehicle.max_tasks === undefined ? [] : [0])] };
    }),
    breaks: day.breaks.map(({ duration, earliest, latest }) => ({ duration, earliest, latest })),
    ...(hasTimeRules ? { startTime: shift[0], latestFinishTime: shift[1] } : {}),
    maxDrivingTime: vehicle.max_travel_time,
    maxDistance: vehicle.max_distance,
    skipIfNeeded: mayNotFit,
  });
  const instance = Instance.create({
    stops: stops.map((stop) =>
      Stop.create(typeof stop === "string" ? { id: stop, ...placeOf(day[stop]) } : stopOf(stop)),
    ),
  });
  return {
    ...SolveRequest.create({ route, initialOrder: initialOrderOf(day) }),
    instance: { ...instance, ...legsOf(day, reading) },
  };
}

const placeOf = (site: Site | undefined) => (site?.location ? { lon: site.location[0], lat: site.location[1] } : {});

/** A limit on the tasks is one more measure of load, of which each task picks up 1. */
function loadsOf({ type, loaded, unloaded }: Task, countsTasks: boolean) {
  const own = (amounts: readonly number[], count: number) => [
    ...amounts.map((amount) => (type === "job" ? amount : 0)),
    ...(countsTasks ? [count] : []),
  ];
  return { delivery: own(unloaded, 0), pickup: own(loaded, 1) };
}

function initialOrderOf({ vehicle, tasks, stops }: VroomDay): number[] {
  const stopByName = new Map(stops.flatMap((stop, index) => (typeof stop === "string" ? [] : [[nameOf(stop), index]])));
  const names = new Set(tasks.map(nameOf));
  const order = vehicle.steps.flatMap((step, index) => {
    if (step.type === "start" || step.type === "end" || step.type === "break") return [];
    const field = `vehicles[0].steps[${index}].id`;
    if (!names.delete(nameOf(step)))
      throw badField(field, `${field} names ${nameOf(step)}, which is unknown or named twice`);
    return stopByName.get(nameOf(step)) ?? [];
  });
  return order.length > 0 && stops[0] === "start" ? [0, ...order] : order;
}
