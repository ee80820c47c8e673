import type { Problem } from "../../../problem/problem.js";
import { lastClosing } from "../../../problem/timing.js";
import type { Figures } from "./figures.js";
import type { Line } from "./lines.js";
import { BROKEN, farFromRoad, whyLeftOut } from "./reasons.js";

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
  return ({ kind, stop, arrival, violations = [], skipped, isWhileWaiting, snapMetres }) => {
    if (skipped !== undefined) return whyLeftOut(skipped);
    if (kind === "break") return isWhileWaiting ? "While waiting at the next stop" : "Before the next stop";
    const lateness = () => `Late by ${figures.span(arrival! - lastClosing(problem.timing!.windows, stop!))}`;
    const broken = new Set(
      violations.map((violation) => (violation.kind === "LATE" ? lateness() : BROKEN[violation.kind])),
    );
    return [...broken, kind === "stop" && pairings.get(stop!), farFromRoad(snapMetres)].filter(Boolean).join(". ");
  };
}
