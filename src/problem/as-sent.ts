import type { Problem } from "./problem.js";

/** The stops in the order in which they were sent, but for those `leftOut`. The prefix, start and end keep their places. */
export function orderAsSent({ size, start, end, prefix }: Problem, leftOut: readonly number[]): Int32Array {
  const first = prefix.length > 0 || start === undefined ? prefix : [start];
  const last = end === undefined || first.includes(end) ? [] : [end];
  const placed = new Set([...first, ...last, ...leftOut]);
  const others = Array.from({ length: size }, (_, stop) => stop).filter((stop) => !placed.has(stop));
  return Int32Array.from([...first, ...others, ...last]);
}
