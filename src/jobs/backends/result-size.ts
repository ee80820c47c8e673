import type { Job } from "../../gen/roundsman/v1/solver.js";
import { LONGEST_TRACE } from "../trace.js";

const BYTES_PER_TRACE_POINT = 50;
/** A stop's index, its visit, and an id as long as a UUID. */
const BYTES_PER_STOP = 100;

/** A generous guess at what a job's tour and trace will take. A store keeps this much free until the job ends. */
export function resultBytesOf({ stopCount }: Job): number {
  return BYTES_PER_TRACE_POINT * LONGEST_TRACE + BYTES_PER_STOP * stopCount;
}
