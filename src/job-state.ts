import type { Job, Tour } from "./gen/types/roundsman/v1/solver.js";

export const UNFINISHED_STATES = ["QUEUED", "RUNNING"] as const;

export const JOB_STATES = [
  ...UNFINISHED_STATES,
  "SUCCEEDED",
  "NO_FEASIBLE_TOUR",
  "CANCELLED",
  "FAILED",
] as const satisfies Job["state"][];

export function hasEnded({ state }: Pick<Job, "state">): boolean {
  return state !== "QUEUED" && state !== "RUNNING";
}

/** The value that the job minimises, for the given tour or else for the job's best. */
export function objectiveOf(job: Job, tour: Pick<Tour, "cost" | "finishTime" | "objectiveValue"> = job.tour!): number {
  if (tour.objectiveValue !== undefined) return tour.objectiveValue;
  return job.objective === "FINISH_TIME" ? tour.finishTime! : tour.cost;
}
