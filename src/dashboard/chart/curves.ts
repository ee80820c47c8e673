import type { Job, Trace_Point } from "../../gen/types/roundsman/v1/solver.js";
import { objectiveOf } from "../../job-state.js";

export const MEASURES = {
  elapsedMs: "Time",
  evaluations: "Evaluations",
  distanceEvaluations: "Distance evaluations",
} as const;

export type Measure = keyof typeof MEASURES;

export interface Curve {
  readonly efforts: number[];
  readonly values: number[];
}

/** When a chart leaves out the first tours, it ends this fraction above the worst final tour. */
const HEADROOM = 0.12;
/** A logarithmic axis has no zero. */
const LEAST_EFFORT: Record<Measure, number> = { elapsedMs: 0.1, evaluations: 1, distanceEvaluations: 1 };

/** The best objective against effort, up to the job's latest effort. Empty if the job does not count `measure`. */
export function curveOf(job: Job, points: readonly Trace_Point[], measure: Measure): Curve {
  const curve: Curve = { efforts: [], values: [] };
  const last = points.slice(-1).map((point) => ({ ...point, effort: job.effort }));
  for (const point of [...points, ...last]) {
    const counted = point.effort?.[measure];
    if (counted === undefined) continue;
    const effort = Math.max(counted, LEAST_EFFORT[measure]);
    if (effort > (curve.efforts.at(-1) ?? 0)) curve.efforts.push(effort);
    curve.values[curve.efforts.length - 1] = objectiveOf(job, point);
  }
  return curve;
}

/** The range of the y axis. Unless `isWhole`, it leaves out poor first tours, which would flatten the curves. */
export function rangeFor(curves: readonly Curve[], bound: number | undefined, isWhole: boolean): [number, number] {
  const values = curves.flatMap((curve) => curve.values);
  const least = Math.min(bound ?? Infinity, ...values);
  const worstEnd = Math.max(...curves.flatMap((curve) => curve.values.slice(-1)));
  const most = Math.min(Math.max(...values), isWhole ? Infinity : worstEnd + HEADROOM * Math.abs(worstEnd));
  const margin = 0.06 * (most - least) || 0.05 * Math.abs(most) || 1;
  return [least - margin, most + margin];
}

const OBJECTIVES: Partial<Record<Job["objective"], string>> = { FINISH_TIME: "Finish time", DURATION: "Duration" };

export const objectiveName = ({ objective }: Job) => OBJECTIVES[objective] ?? "Cost";
