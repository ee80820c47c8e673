import type { Trace_Point } from "../gen/roundsman/v1/solver.js";

export const LONGEST_TRACE = 500;

/** Appends points. A trace that grows too long keeps its first, and the last in each of some even steps of log time. */
export function extendTrace(trace: readonly Trace_Point[], points: readonly Trace_Point[]): Trace_Point[] {
  const all = trace.concat(points);
  if (all.length <= LONGEST_TRACE) return all;
  const logTimes = all.map(({ effort }) => Math.log(Math.max(effort?.elapsedMs ?? 0, 0.001)));
  const first = logTimes[0]!;
  // Leaves room, so that it is not thinned again at every point.
  const stepLength = (logTimes.at(-1)! - first) / (0.8 * LONGEST_TRACE) || 1;
  const steps = logTimes.map((time) => Math.floor((time - first) / stepLength));
  return all.filter((_, i) => i === 0 || steps[i] !== steps[i + 1]);
}
