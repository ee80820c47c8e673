import { JobStops, type Stop } from "../../gen/roundsman/v1/solver.js";
import type { Problem } from "../../problem/problem.js";
import { windowsOf } from "../../problem/timing.js";
import { writeJsonMessage } from "../proto/write-json.js";
import { isOnEarth, placeOf } from "./places.js";

export type Encoding = "json" | "protobuf";

/** The JobStops message, encoded here on the worker: encoding a million stops would stall the main thread. */
export function writeStops(problem: Problem, encoding: Encoding): Uint8Array {
  const stops = Array.from({ length: problem.size }, (_, stop) => stopOf(problem, stop));
  const message = {
    stops,
    open: problem.open,
    clockTimes: problem.timing?.isClock ?? false,
    columns: [...problem.details.roles],
  };
  if (encoding === "protobuf") return JobStops.encode(message).finish();
  return new TextEncoder().encode(writeJsonMessage("JobStops", message));
}

function stopOf({ ids, places, timing, approaches, day, details }: Problem, stop: number): Stop {
  const finite = (time: number) => (Number.isFinite(time) ? time : undefined);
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
