import type { SkippedStop, Violation_Kind } from "../../../gen/roundsman/v1/solver.js";
import type { Problem } from "../../../problem/problem.js";
import { lastClosing } from "../../../problem/timing.js";
import type { Figures } from "./figures.js";
import type { Line } from "./lines.js";

// The API's messages name stops by index, which a driver would take for the sequence.
const WHY_LEFT_OUT: Partial<Record<Violation_Kind, string>> = {
  FORBIDDEN_LEG: "There is no way to or from it",
  LATE: "It cannot be served without missing a time window",
  OVERLOAD: "Its load does not fit in the vehicle",
  MISSED_BREAK: "It leaves no time for a break",
  TOO_LONG: "It would make the route too long",
  PRECEDENCE: "It does not fit the required order",
  MISPLACED: "It does not fit the required order",
};

const BROKEN: Partial<Record<Violation_Kind, string>> = {
  FORBIDDEN_LEG: "No way to the next stop",
  OVERLOAD: "Overloaded",
  MISSED_BREAK: "A break is missed",
  TOO_LONG: "The route is too long",
  PRECEDENCE: "Out of the required order",
  MISPLACED: "Out of the required order",
};

/** `sequenceOf` gives a served stop's number on the sheet. */
export function remarksOn(
  problem: Problem,
  figures: Figures,
  sequenceOf: ReadonlyMap<number, number>,
): (line: Line) => string {
  const shipments = problem.day?.shipments.filter(({ pickup }) => sequenceOf.has(pickup)) ?? [];
  const pairings = new Map(
    shipments.flatMap(({ pickup, dropoff }) => [
      [pickup, `Pickup for stop ${sequenceOf.get(dropoff)}`],
      [dropoff, `Drop-off from stop ${sequenceOf.get(pickup)}`],
    ]),
  );
  return ({ kind, stop, arrival, violations = [], skipped, isWhileWaiting }) => {
    if (skipped !== undefined) return whyLeftOut(skipped);
    if (kind === "break") return isWhileWaiting ? "While waiting at the next stop" : "Before the next stop";
    const lateness = () => `Late by ${figures.span(arrival! - lastClosing(problem.timing!.windows, stop!))}`;
    const broken = new Set(
      violations.map((violation) => (violation.kind === "LATE" ? lateness() : BROKEN[violation.kind])),
    );
    return [...broken, kind === "stop" && pairings.get(stop!)].filter(Boolean).join(". ");
  };
}

function whyLeftOut({ reason, message }: SkippedStop): string {
  const words = WHY_LEFT_OUT[reason] ?? message.replace(/\bstop \d+ \(("(?:[^"\\]|\\.)*")\)/g, "$1");
  return words.charAt(0).toUpperCase() + words.slice(1);
}
