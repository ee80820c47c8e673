import type { Job } from "../../gen/roundsman/v1/solver.js";
import { BYTES_PER_LEG } from "../../request/road-table.js";
import { needsRoads } from "../job.js";
import { LONGEST_TRACE } from "../trace.js";

const BYTES_PER_TRACE_POINT = 50;
/** A stop's index, its visit, and an id as long as a UUID. */
const BYTES_PER_STOP = 100;
/** A leg of the polyline. */
const ROAD_BYTES_PER_STOP = 1000;

/** A generous guess at what a job's tour, trace and road table will take. A store keeps this much free until the job ends. */
export function resultBytesOf(job: Job): number {
  const { stopCount } = job;
  const roads = needsRoads(job) ? ROAD_BYTES_PER_STOP * stopCount + BYTES_PER_LEG * stopCount ** 2 : 0;
  return BYTES_PER_TRACE_POINT * LONGEST_TRACE + BYTES_PER_STOP * stopCount + roads;
}
