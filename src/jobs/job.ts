import { v7 as uuidv7, validate } from "uuid";
import { type Effort, Job, type Tour } from "../gen/roundsman/v1/solver.js";
import { objectiveOf } from "../job-state.js";
import { gapOf, type PricedTour } from "../problem/price.js";

/** A queued job. Its id is a UUIDv7, so ids sort by time of creation. */
export function newJob(): Job {
  const effort = { elapsedMs: 0, evaluations: 0 };
  return Job.create({ id: uuidv7(), state: "QUEUED", revision: 1, effort, createTime: new Date() });
}

export const isJobId: (text: string) => boolean = validate;

export function cancelled(job: Job): Job {
  return { ...job, state: "CANCELLED", stopReason: "INTERRUPTED", endTime: new Date() };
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

/** The job without its tour's per-stop lists. */
export function summaryOf(job: Job): Job {
  return job.tour === undefined
    ? job
    : { ...job, tour: { ...job.tour, order: [], ids: [], visits: [], violations: [] } };
}

export function toTour(priced: PricedTour, ids: readonly string[], foundAt?: Effort): Tour {
  const { times } = priced;
  const order = new Array<number>(priced.order.length);
  for (let i = 0; i < order.length; i++) order[i] = priced.order[i]!;
  return {
    order,
    ids: ids.length === 0 ? [] : order.map((stop) => ids[stop]!),
    cost: priced.cost,
    visits: Array.from({ length: times.length / 3 }, (_, i) => ({
      arrival: times[3 * i]!,
      serviceStart: times[3 * i + 1]!,
      departure: times[3 * i + 2]!,
    })),
    finishTime: priced.finishTime,
    violations: [...priced.violations],
    foundAt,
    feasible: priced.violations.length === 0,
  };
}
