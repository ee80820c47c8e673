import type { Tour } from "../../gen/roundsman/v1/solver.js";
import type { Problem } from "../../problem/problem.js";

/** The format numbers stops from 1, and has no place for ids. */
export function writeTsplibTour({ name, open }: Problem, { order, cost, violations, skipped }: Tour): string {
  const remarks = [`Length = ${cost}`, ...(open ? ["open"] : []), ...(violations.length > 0 ? ["not feasible"] : [])];
  if (skipped.length > 0) remarks.push(`${skipped.length} left out`);
  return [
    `NAME : ${name.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ") || "tour"}`,
    `COMMENT : ${remarks.join(", ")}`,
    "TYPE : TOUR",
    `DIMENSION : ${order.length}`,
    "TOUR_SECTION",
    order.map((stop) => stop + 1).join("\n"),
    "-1",
    "EOF\n",
  ].join("\n");
}
