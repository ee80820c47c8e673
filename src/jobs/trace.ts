import type { Trace_Point } from "../gen/roundsman/v1/solver.js";

export const LONGEST_TRACE = 500;

/**
 * Appends points to a trace. One that grows too long is thinned: log time is cut into equal steps, and the last point
 * of each is kept, as is the very first point.
 */
export function extendTrace(trace: readonly Trace_Point[], points: readonly Trace_Point[]): Trace_Point[] {
  const all = trace.concat(points);
  if (all.length <= LONGEST_TRACE) return all;
  const logTimes = all.map(({ effort }) => Math.log(Math.max(effort?.elapsedMs ?? 0, 0.001)));
  const first = logTimes[0]!;
  // Thin to 80% of the limit, so that the next point does not cause another thinning.
  const stepLength = (logTimes.at(-1)! - first) / (0.8 * LONGEST_TRACE) || 1;
  const steps = logTimes.map((time) => Math.floor((time - first) / stepLength));
  return all.filter((_, i) => i === 0 || steps[i] !== steps[i + 1]);
}
