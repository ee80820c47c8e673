import { badField } from "../../../errors.js";
import { MOST_MEASURES } from "../../../problem/day.js";
import { LARGEST_WHOLE, parseVroomRequest, type Vehicle, type VroomRequest, type VroomVisit } from "./schema.js";

/** Where something is, as it was sent. */
export interface Site {
  readonly location?: readonly [lon: number, lat: number] | undefined;
  readonly location_index?: number | undefined;
}

/** A job, or one end of a shipment. */
export interface Task extends VroomVisit {
  readonly type: "job" | "pickup" | "delivery";
  /** Its path in the request. */
  readonly field: string;
  readonly priority: number;
  /** What is loaded here, and what is unloaded. */
  readonly loaded: readonly number[];
  readonly unloaded: readonly number[];
  readonly lacksSkill: boolean;
}

export interface VroomBreak {
  readonly id: number;
  readonly description: string | undefined;
  readonly duration: number;
  readonly earliest: number;
  readonly latest: number;
}

/** A checked VROOM request for one vehicle. */
export interface VroomDay {
  readonly sent: VroomRequest;
  readonly vehicle: Vehicle;
  readonly hasMatrices: boolean;
  readonly start: Site | undefined;
  readonly end: Site | undefined;
  readonly shift: readonly [number, number];
  readonly tasks: readonly Task[];
  readonly breaks: readonly VroomBreak[];
  /**
   * The stops of the translated request: each task that the vehicle has the skills for, between its start and its end.
   * A shipment's delivery follows its pickup. A round trip has no stop for its end.
   */
  readonly stops: readonly (Task | "start" | "end")[];
}

export const siteKey = ({ location, location_index }: Site) => String(location_index ?? location);

export function readVroomDay(json: unknown): VroomDay {
  const sent = parseVroomRequest(json);
  const vehicle = soleVehicleOf(sent);
  const hasMatrices = sent.matrices !== undefined || sent.matrix !== undefined;
  const [start, end] = (["start", "end"] as const).map((name) => {
    const site = { location: vehicle[name], location_index: vehicle[`${name}_index`] };
    if (site.location === undefined && site.location_index === undefined) return undefined;
    return checkSite(site, `vehicles[0].${name}`, hasMatrices);
  });
  if (!start && !end) throw badField("vehicles[0].start", "vehicles[0] needs a start or an end");
  const tasks = tasksOf(sent, vehicle);
  for (const task of tasks) checkSite(task, `${task.field}.location`, hasMatrices);
  const shift = vehicle.time_window ?? [0, LARGEST_WHOLE];
  const stops = [
    // With matrices, a start that is no place lets a break come before the first task.
    ...(start || hasMatrices ? ["start" as const] : []),
    ...tasks.filter(({ lacksSkill }) => !lacksSkill),
    ...(end && !(start && siteKey(start) === siteKey(end)) ? ["end" as const] : []),
  ];
  return { sent, vehicle, hasMatrices, start, end, shift, tasks, breaks: breaksOf(vehicle, shift), stops };
}

function soleVehicleOf({ vehicles, options }: VroomRequest): Vehicle {
  if (vehicles.length !== 1)
    throw badField(
      "vehicles",
      `vehicles has ${vehicles.length} vehicles, but Roundsman plans the route of exactly one`,
    );
  if (options.c)
    throw badField("options.c", "options.c asks for plan mode, which is not supported; /v1/evaluate checks an order");
  if (vehicles[0]!.costs.per_task_hour > 0)
    throw badField(
      "vehicles[0].costs.per_task_hour",
      "vehicles[0].costs.per_task_hour is not supported, unless it is 0",
    );
  const { capacity, max_tasks } = vehicles[0]!;
  if (capacity.length + (max_tasks === undefined ? 0 : 1) > MOST_MEASURES)
    throw badField(
      "vehicles[0].capacity",
      `vehicles[0].capacity may have at most ${MOST_MEASURES} measures, with max_tasks as one`,
    );
  return vehicles[0]!;
}

function checkSite(site: Site, field: string, hasMatrices: boolean): Site {
  if (hasMatrices && site.location_index === undefined)
    throw badField(`${field}_index`, `${field}_index is missing, but the request has matrices`);
  if (!hasMatrices && site.location_index !== undefined)
    throw badField(`${field}_index`, `${field}_index needs matrices; without them, send only ${field}`);
  if (!hasMatrices && site.location === undefined) throw badField(field, `${field} is missing`);
  return site;
}

function tasksOf({ jobs, shipments }: VroomRequest, { capacity, skills: own, type: vehicleType }: Vehicle): Task[] {
  const ownSkills = new Set(own);
  const none = capacity.map(() => 0);
  const loadOf = (amounts: number[] | undefined, field: string) => {
    if (amounts === undefined || amounts.length === capacity.length) return amounts ?? none;
    throw badField(field, `${field} has ${amounts.length} measures, but the vehicle's capacity has ${capacity.length}`);
  };
  const forVehicle = (perType: Record<string, number> | undefined, usual: number) =>
    vehicleType !== undefined && perType !== undefined && Object.hasOwn(perType, vehicleType)
      ? perType[vehicleType]!
      : usual;
  const fieldsOf = (visit: VroomVisit, { priority, skills }: { priority: number; skills: number[] }) => ({
    ...visit,
    setup: forVehicle(visit.setup_per_type, visit.setup),
    service: forVehicle(visit.service_per_type, visit.service),
    priority,
    lacksSkill: skills.some((skill) => !ownSkills.has(skill)),
  });
  const tasks = [
    ...jobs.map((job, index): Task => {
      const field = `jobs[${index}]`;
      const delivered = job.delivery === undefined && job.pickup === undefined ? "amount" : "delivery";
      const loads = {
        loaded: loadOf(job.pickup, `${field}.pickup`),
        unloaded: loadOf(job[delivered], `${field}.${delivered}`),
      };
      return { ...fieldsOf(job, job), type: "job", field, ...loads };
    }),
    ...shipments.flatMap((shipment, index): Task[] => {
      const field = `shipments[${index}]`;
      const load = loadOf(shipment.amount, `${field}.amount`);
      return [
        {
          ...fieldsOf(shipment.pickup, shipment),
          type: "pickup",
          field: `${field}.pickup`,
          loaded: load,
          unloaded: none,
        },
        {
          ...fieldsOf(shipment.delivery, shipment),
          type: "delivery",
          field: `${field}.delivery`,
          loaded: none,
          unloaded: load,
        },
      ];
    }),
  ];
  if (tasks.length === 0) throw badField("jobs", "the request has no jobs and no shipments");
  refuseRepeats(tasks.map((task) => [nameOf(task), task.field]));
  return tasks;
}

export const nameOf = ({ type, id }: { type: string; id?: number | undefined }) => `${type} ${id}`;

function refuseRepeats(named: readonly (readonly [name: string, field: string])[]): void {
  const fields = new Map<string, string>();
  for (const [name, field] of named) {
    if (fields.has(name)) throw badField(`${field}.id`, `${field} is ${name}, and so is ${fields.get(name)}`);
    fields.set(name, field);
  }
}

/**
 * VROOM takes every break, if need be after the work is done, whereas ours lapse then. So each must begin in time for it
 * and the later ones to fit the shift.
 */
function breaksOf({ breaks }: Vehicle, [opens, closes]: VroomDay["shift"]): VroomBreak[] {
  const sorted = breaks
    .map(({ id, description, service: duration, time_windows: windows = [[opens, closes]], max_load }, index) => {
      const field = `vehicles[0].breaks[${index}]`;
      if (max_load !== undefined) throw badField(`${field}.max_load`, `${field}.max_load is not supported`);
      if (windows.length > 1) throw badField(`${field}.time_windows`, `${field}.time_windows may hold only one window`);
      return { id, description, duration, earliest: windows[0]![0]!, latest: windows[0]![1]!, field };
    })
    .sort((one, other) => one.earliest - other.earliest || one.latest - other.latest);
  refuseRepeats(sorted.map(({ id, field }) => [nameOf({ type: "break", id }), field]));
  let nextBy = closes;
  for (const rest of sorted.toReversed()) {
    rest.latest = nextBy = Math.min(rest.latest, nextBy - rest.duration);
    if (rest.latest < Math.max(opens, rest.earliest))
      throw badField(rest.field, `${rest.field} does not fit the vehicle's time_window, with the breaks after it`);
  }
  return sorted;
}
