import { isBetter, type PricedTour, priceTour } from "./price.js";
import { nameStop, type Problem } from "./problem.js";
import type { Violation } from "./violation.js";

export interface SkippedStop {
  readonly stop: number;
  /** Undefined if no rule stands in the way of adding the stop. */
  readonly reason: Violation["kind"] | undefined;
  readonly message: string;
}

/** Says why each stop is left out, by pricing the tour with that stop, or its shipment, in every place. */
export function explainSkipped(problem: Problem, tour: PricedTour, checkpoint: () => void): SkippedStop[] {
  const bestWith = new Map<number, PricedTour>();
  return tour.skipped.map((stop) => {
    const shipment = problem.day!.shipments.find(({ pickup, dropoff }) => pickup === stop || dropoff === stop);
    const added = shipment ? [shipment.pickup, shipment.dropoff] : [stop];
    let best = bestWith.get(added[0]!);
    // Only an open route without a start may begin with a new stop.
    for (const order of best ? [] : insertions([...tour.order], added, problem.start === undefined ? 0 : 1)) {
      const trial = priceTour(problem, Int32Array.from(order));
      if (best === undefined || isBetter(trial, best)) best = trial;
      checkpoint();
    }
    bestWith.set(added[0]!, best!);
    const what = shipment
      ? `the shipment from ${added.map((end) => nameStop(problem, end)).join(" to ")}`
      : nameStop(problem, stop);
    return { stop, ...verdictOn(what, tour, best!) };
  });
}

function* insertions(
  order: readonly number[],
  [stop, ...later]: readonly number[],
  first: number,
): Generator<readonly number[]> {
  if (stop === undefined) return yield order;
  for (let place = first; place <= order.length; place++)
    yield* insertions(order.toSpliced(place, 0, stop), later, place + 1);
}

function verdictOn(what: string, tour: PricedTour, trial: PricedTour): Omit<SkippedStop, "stop"> {
  const isOld = (violation: Violation) =>
    tour.violations.some(({ kind, stop }) => kind === violation.kind && stop === violation.stop);
  const obstacle = trial.violations.find((violation) => !isOld(violation));
  if (obstacle !== undefined)
    return { reason: obstacle.kind, message: `${what} fits nowhere: at best, ${obstacle.message}` };
  const loss = Number((trial.objective - tour.objective).toPrecision(6));
  const message = isBetter(trial, tour)
    ? `${what} would fit, and make the tour better`
    : `${what} is not worth its detour, which costs ${loss} more than leaving it out`;
  return { reason: undefined, message };
}
