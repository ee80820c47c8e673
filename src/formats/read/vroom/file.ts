import { badField } from "../../../errors.js";
import { Limits, type Roads, type SolveRequest } from "../../../gen/roundsman/v1/solver.js";
import type { JsonObject } from "../../json/object.js";
import type { Reading } from "../../reading.js";
import { nameOf, readVroomDay } from "./day.js";
import { toSolveRequest } from "./request.js";

const MOST_TASKS_NAMED = 20;

/** The request whose file is this VROOM request, with the file's stops and rules in the file's place. */
export function withVroomFile(outer: SolveRequest, json: JsonObject, reading: Reading): SolveRequest {
  const { name, roads, stops, matrix, durations, distances, speed, serviceTime, fileOptions } = outer.instance!;
  const day = readVroomDay(json);
  const beside = {
    route: outer.route,
    stops: stops[0],
    initialOrder: outer.initialOrder[0],
    matrix,
    durations,
    distances,
    speed,
    serviceTime,
    fileOptions,
  };
  const [clash] =
    Object.entries({ ...beside, roads: day.hasMatrices ? roads : undefined }).find(
      ([, value]) => value !== undefined,
    ) ?? [];
  if (clash !== undefined)
    throw badField(clash, `the file is a VROOM request, which has its own ${clash}; set it there`);

  const unskilled = day.tasks.filter(({ lacksSkill }) => lacksSkill).map(nameOf);
  const rest = unskilled.length > MOST_TASKS_NAMED ? `, and ${unskilled.length - MOST_TASKS_NAMED} more` : "";
  if (unskilled.length > 0)
    reading.warnings.push(
      `left out, since the vehicle lacks a skill: ${unskilled.slice(0, MOST_TASKS_NAMED).join(", ")}${rest}`,
    );

  const { instance, route, initialOrder } = toSolveRequest(day, reading);
  const { l: seconds, t: threads } = day.sent.options;
  const { limits = Limits.create() } = outer;
  return {
    ...outer,
    instance: { ...instance!, name, roads: instance!.roads && mergedRoads(instance!.roads, roads) },
    route,
    initialOrder,
    limits: {
      ...limits,
      timeMs: limits.timeMs ?? (seconds && 1000 * seconds),
      threads: limits.threads ?? (threads && Math.ceil(threads)),
    },
  };
}

function mergedRoads(own: Roads, outer: Roads | undefined): Roads {
  if (outer === undefined) return own;
  const hasRates = outer.costPerSecond + outer.costPerMetre !== 0;
  return {
    ...outer,
    profile: outer.profile || own.profile,
    geometry: outer.geometry || own.geometry,
    timeFactor: (outer.timeFactor ?? 1) * own.timeFactor!,
    maxSnapMetres: outer.maxSnapMetres ?? own.maxSnapMetres,
    ...(hasRates ? {} : { costPerSecond: own.costPerSecond, costPerMetre: own.costPerMetre }),
  };
}
