import { v7 as uuidv7, validate } from "uuid";
import { Job } from "../gen/roundsman/v1/solver.js";
import { objectiveOf } from "../job-state.js";
import { gapOf } from "../problem/price.js";

/** A queued job. Its id is a UUIDv7, so ids sort by time of creation. */
export function newJob(): Job {
  const effort = { elapsedMs: 0, evaluations: 0 };
  return Job.create({ id: uuidv7(), state: "QUEUED", revision: 1, effort, createTime: new Date() });
}

export const isJobId: (text: string) => boolean = validate;

/** A stored job on roads has a `roadsMs` from its creation on. */
export const needsRoads = ({ effort }: Job) => effort?.roadsMs !== undefined;

export function withWarnings(job: Job, warnings: readonly (string | undefined)[]): Job {
  return { ...job, warnings: [...new Set([...job.warnings, ...warnings.filter((warning) => warning !== undefined)])] };
}

export function cancelled(job: Job): Job {
  return { ...job, roadsProgress: undefined, state: "CANCELLED", stopReason: "INTERRUPTED", endTime: new Date() };
}

/**
 * Sets the job's gap. The bound is capped at the objective, which it can exceed by rounding: they are summed
 * differently.
 */
export function withGap(job: Job): Job {
  if (job.lowerBound === undefined || !job.tour?.feasible) return job;
  const lowerBound = Math.min(job.lowerBound, objectiveOf(job));
  return { ...job, lowerBound, gap: gapOf(objectiveOf(job), lowerBound) };
}

/** The job without its tour's per-stop lists and polyline. */
export function summaryOf(job: Job): Job {
  return job.tour === undefined
    ? job
    : { ...job, tour: { ...job.tour, order: [], ids: [], visits: [], violations: [], skipped: [], polyline: "" } };
}

export function failed(job: Job, error: string): Job {
  return { ...job, state: "FAILED", error, endTime: new Date() };
}
