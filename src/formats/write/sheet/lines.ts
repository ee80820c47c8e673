/** The lines of a driver's sheet, as facts that are not yet put into words. */

import type { SkippedStop, Tour, Violation } from "../../../gen/roundsman/v1/solver.js";
import { legCostOf } from "../../../problem/costs.js";
import { loadingOf } from "../../../problem/loads.js";
import type { Problem } from "../../../problem/problem.js";
import { isOnRoads, stopsDriven } from "../places.js";

export interface Line {
  readonly kind: "stop" | "break" | "return" | "leftOut";
  readonly stop?: number;
  /** From 1. */
  readonly sequence?: number;
  readonly arrival?: number | undefined;
  /** Without any break that is taken meanwhile. */
  readonly wait?: number | undefined;
  readonly departure?: number | undefined;
  /** Of the leg that ends here: its distance, or else its cost. Undefined if it is forbidden. */
  readonly leg?: number | undefined;
  readonly aboard?: readonly number[] | undefined;
  readonly snapMetres?: number | undefined;
  readonly violations?: readonly Violation[];
  readonly skipped?: SkippedStop;
  /** A break that is taken while waiting at the next stop. */
  readonly isWhileWaiting?: boolean;
}

export function linesOf(problem: Problem, tour: Tour): Line[] {
  const { order, visits, breaks, finishTime } = tour;
  const driven = stopsDriven(problem, tour);
  const legTo = legsOf(problem, tour, driven);
  const { day } = problem;
  const aboard = day && day.measures > 0 ? loadingOf(problem, day, Int32Array.from(order)).aboard : [];
  const violationsAt = new Map<number, Violation[]>();
  for (const violation of tour.violations)
    violationsAt.set(violation.stop, [...(violationsAt.get(violation.stop) ?? []), violation]);
  const lines = driven.flatMap((stop, place): Line[] => {
    const { arrival = finishTime, serviceStart, departure, snapMetres } = visits[place] ?? {};
    const before = breaks.filter(({ afterVisits }) => afterVisits === place);
    const isWaiting = (start: number) => place < order.length && start >= arrival!;
    const rested = before.reduce((sum, { start, end }) => sum + (isWaiting(start) ? end - start : 0), 0);
    const rests = before.map(
      ({ start, end }): Line => ({ kind: "break", arrival: start, departure: end, isWhileWaiting: isWaiting(start) }),
    );
    const leg = place === 0 ? undefined : legTo(place);
    // What is broken at the start of a round trip is mostly its return, so it is told there.
    const violations = place === 0 && driven.length > order.length ? [] : (violationsAt.get(stop) ?? []);
    if (place === order.length) return [...rests, { kind: "return", stop, arrival, leg, violations }];
    const wait = serviceStart === undefined ? undefined : serviceStart - arrival! - rested;
    return [
      ...rests,
      {
        kind: "stop",
        stop,
        sequence: place + 1,
        arrival,
        wait,
        departure,
        leg,
        aboard: aboard[place],
        snapMetres,
        violations,
      },
    ];
  });
  return [...lines, ...tour.skipped.map((skipped): Line => ({ kind: "leftOut", stop: skipped.stop, skipped }))];
}

function legsOf(
  { costs, distances }: Problem,
  tour: Tour,
  driven: readonly number[],
): (place: number) => number | undefined {
  // On roads, the problem is read without its table.
  if (isOnRoads(tour))
    return (place) => (tour.visits[place]?.distance ?? tour.distance!) - tour.visits[place - 1]!.distance!;
  const lengthOf = legCostOf(distances ?? costs);
  return (place) => [lengthOf(driven[place - 1]!, driven[place]!)].find(Number.isFinite);
}
