import { legCostOf } from "./costs.js";
import { isBetter, type PricedTour, priceTour } from "./price.js";
import { nameStop, type Problem } from "./problem.js";
import { firstOpening, lastClosing } from "./timing.js";
import type { Violation } from "./violation.js";

export interface SkippedStop {
  readonly stop: number;
  /** Undefined if no rule stands in the way of adding the stop. */
  readonly reason: Violation["kind"] | undefined;
  readonly message: string;
}

/** The explanations of one tour may price about this many visits. A break or a free start makes each costlier. */
const MOST_VISITS_PRICED = 200_000;
const COSTLY_VISIT = 10;

/** Says why each stop is left out, by pricing the tour with that stop, or its shipment, in the likeliest places. */
export function explainSkipped(problem: Problem, tour: PricedTour, checkpoint: () => void): SkippedStop[] {
  const { day, startTime } = problem;
  const effort = (day?.breaks.length ? COSTLY_VISIT : 1) * (day && day.latestStartTime > startTime ? COSTLY_VISIT : 1);
  const tries = Math.ceil(MOST_VISITS_PRICED / (effort * tour.skipped.length * (tour.order.length + problem.size / 4)));
  const verdicts = new Map<number, Omit<SkippedStop, "stop">>();
  return tour.skipped.map((stop) => {
    const shipment = day!.shipments.find(({ pickup, dropoff }) => pickup === stop || dropoff === stop);
    const added = shipment ? [shipment.pickup, shipment.dropoff] : [stop];
    if (!verdicts.has(added[0]!)) {
      const trials = likeliestOrders(problem, tour, added, tries).map((order) =>
        priceTour(problem, Int32Array.from(order)),
      );
      const what = `${shipment ? "the shipment from " : ""}${added.map((end) => nameStop(problem, end)).join(" to ")}`;
      verdicts.set(
        added[0]!,
        verdictOn(
          what,
          tour,
          trials.reduce((best, trial) => (isBetter(trial, best) ? trial : best)),
        ),
      );
      checkpoint();
    }
    return { stop, ...verdicts.get(added[0]!)! };
  });
}

/** Up to `tries` orders with the stops added. Places near a stop's windows come first, and of those the least detours. */
function likeliestOrders(
  problem: Problem,
  { order, times }: PricedTour,
  added: readonly number[],
  tries: number,
): number[][] {
  const { start, end, prefix, open, timing } = problem;
  const legCost = legCostOf(problem.costs);
  const leg = (from: number | undefined, to: number | undefined) =>
    from === undefined || to === undefined || from === to ? 0 : Math.min(legCost(from, to), Number.MAX_VALUE / 4);
  const placesFor = (stop: number, first: number, count: number) => {
    const last = Math.max(first, order.length - (end === undefined ? 0 : 1));
    const [opens, closes] = timing
      ? [firstOpening(timing.windows, stop), lastClosing(timing.windows, stop)]
      : [-Infinity, Infinity];
    const keyed = Array.from({ length: last - first + 1 }, (_, index) => {
      const place = first + index;
      const [before, after] = [order[place - 1], order[open ? place : place % order.length]];
      const offTime = Math.max(
        0,
        (times[3 * place - 1] ?? -Infinity) - closes || 0,
        opens - (times[3 * place + 1] ?? Infinity) || 0,
      );
      return { place, offTime, detour: leg(before, stop) + leg(stop, after) - leg(before, after) };
    });
    return keyed
      .sort((one, other) => one.offTime - other.offTime || one.detour - other.detour)
      .slice(0, count)
      .map(({ place }) => place);
  };
  const [stop, partner] = added as [number, number?];
  const first = Math.min(order.length, Math.max(prefix.length, start === undefined ? 0 : 1));
  if (partner === undefined) return placesFor(stop, first, tries).map((place) => [...order].toSpliced(place, 0, stop));
  const each = Math.ceil(Math.sqrt(tries));
  return placesFor(stop, first, each).flatMap((place) =>
    placesFor(partner, place, each).map((later) => [...order].toSpliced(later, 0, partner).toSpliced(place, 0, stop)),
  );
}

function verdictOn(what: string, tour: PricedTour, trial: PricedTour): Omit<SkippedStop, "stop"> {
  const isOld = (violation: Violation) =>
    tour.violations.some(({ kind, stop }) => kind === violation.kind && stop === violation.stop);
  const fresh = trial.violations.filter((violation) => !isOld(violation));
  // Another order might mend lateness, but hardly an overload.
  const obstacle = fresh.find(({ kind }) => kind === "FORBIDDEN_LEG" || kind === "OVERLOAD") ?? fresh[0];
  if (obstacle !== undefined)
    return { reason: obstacle.kind, message: `${what} does not fit: with it, ${obstacle.message}` };
  const loss = Number((trial.objective - tour.objective).toPrecision(6));
  const message = isBetter(trial, tour)
    ? `${what} would fit, and make the tour better`
    : `${what} is not worth its detour, which costs ${loss} more than leaving it out`;
  return { reason: undefined, message };
}
