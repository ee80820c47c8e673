import { type Instance, JobStops, type JobStops_Legs, type Stop, type Units } from "../../gen/roundsman/v1/solver.js";
import type { Problem } from "../../problem/problem.js";
import { windowsOf } from "../../problem/timing.js";
import { writeJsonMessage } from "../proto/write-json.js";
import { isOnEarth, placeOf } from "./places.js";
import { finite, settingOf } from "./setting.js";

export type Encoding = "json" | "protobuf";

type Roads = Instance["roads"];

/** The JobStops message, encoded here on the worker: encoding a million stops would stall the main thread. */
export function writeStops(problem: Problem, roads: Roads, encoding: Encoding): Uint8Array {
  const message: JobStops = {
    stops: Array.from({ length: problem.size }, (_, stop) => stopOf(problem, stop)),
    open: problem.open,
    clockTimes: problem.timing?.isClock ?? false,
    columns: [...problem.details.roles],
    units: unitsOf(problem, roads),
    legs: legsOf(problem, roads),
    setting: settingOf(problem, roads),
  };
  if (encoding === "protobuf") return JobStops.encode(message).finish();
  return new TextEncoder().encode(writeJsonMessage("JobStops", message));
}

export function legsOf({ costs }: Problem, roads: Roads): JobStops_Legs {
  if (roads !== undefined) return "ROADS";
  return costs.kind === "points" ? "STRAIGHT_LINES" : "MATRIX";
}

function unitsOf(problem: Problem, roads: Roads): Units {
  const { units, timing } = problem;
  return {
    timesAreSeconds: units.hasSeconds,
    metresPerLength: units.metresPerLength,
    cost: costUnitOf(problem, roads),
    measures: [...units.measures],
    clockChanges: [...(timing?.calendar?.changes ?? [])],
  };
}

function costUnitOf({ units, distances }: Problem, roads: Roads): string {
  if (roads !== undefined) return roads.costPerMetre === 0 && [0, 1].includes(roads.costPerSecond) ? "s" : "";
  if (units.hasCostsInSeconds) return "s";
  return distances === undefined ? ({ 1: "m", 1000: "km" }[units.metresPerLength ?? 0] ?? "") : "";
}

export function stopOf({ ids, places, timing, approaches, day, details }: Problem, stop: number): Stop {
  const windows = timing === undefined ? [] : windowsOf(timing.windows, stop);
  const { delivery = [], pickup = [], skipCost, setupTime = 0, priority = 0 } = day?.stops[stop] ?? {};
  const unplaced = {
    id: ids[stop] ?? "",
    delivery: [...delivery],
    pickup: [...pickup],
    skipCost,
    setupTime,
    priority,
    kerbside: false,
    details: Object.fromEntries(details.columns.map(({ heading, cells }) => [heading, cells[stop]!])),
    ...approaches?.[stop],
    serviceTime: timing?.services[stop] ?? 0,
    windows: windows.map(([opens, closes]) => ({ earliest: finite(opens), latest: finite(closes) })),
  };
  if (places === undefined) return unplaced;
  const [first, second] = placeOf(places, stop);
  return Object.assign(unplaced, isOnEarth(places) ? { lat: first, lon: second } : { x: first, y: second });
}
