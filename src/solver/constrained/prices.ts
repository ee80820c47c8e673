import type { BestRoute } from "./best.js";
import type { Route } from "./route.js";
import { typicalLeg } from "./scales.js";

/** The penalty for a unit of excess, and the factors by which it adapts. */
export const PENALTY = { first: 3, least: 0.05, most: 1000, rise: 1.3, fall: 1 / 1.2 };
const WANTED_OVER_SHARE = 0.3;
/** The stops that are served count for at least this many times the route's weight. */
const LEAST_WORTH_PER_WEIGHT = 1.6;
const DISCOUNT = { rise: 1.3, fall: 1 / 1.1 };
/** The search may lose this much more than the best route does, as a share of what that serves or loses. */
const TOLERATED_LOSS = 0.1;

/** Adapts the two prices in a route's score: the penalty for excess, and the discount on what stops are worth. */
export class Prices {
  private leastPenalty = 0;
  private mostPenalty = 0;
  private totalWorth = 0;

  constructor(
    private readonly route: Route,
    private readonly best: BestRoute,
  ) {
    this.begin();
  }

  /** Once every stop without a skip cost is known to fit, a route that leaves one out is of no more interest. */
  requireUnpricedStops(): void {
    const { prizes, network } = this.route;
    const unpriced = prizes.omissibleStops.filter((stop) => network.problem.day!.stops[stop]!.skipCost === undefined);
    if (unpriced.length === 0) return;
    prizes.require(unpriced);
    this.route.load(this.best.order);
    this.begin();
  }

  private begin(): void {
    const { route, best } = this;
    const { worth, omissibleStops } = route.prizes;
    // The penalty must be able to outweigh the best prize.
    const leverage = worth.reduce((most, one) => Math.max(most, one), 0) / typicalLeg(route) + 1;
    // Optional stops are left out until the route is feasible, so excess is no way to serve more of them.
    this.leastPenalty = omissibleStops.length > 0 ? PENALTY.first * leverage : PENALTY.least;
    this.mostPenalty = PENALTY.most * leverage;
    this.totalWorth = worth.reduce((sum, one) => sum + one, 0);
    route.setPenalty(Math.max(PENALTY.first, this.leastPenalty));
    if (best.isFeasible) route.prizes.discount = this.leastDiscount;
  }

  /** Keeps the search near the edge of what is feasible, where the best routes are. */
  adaptPenalty(overShare: number): void {
    const penalty = this.route.evaluator.penalty * (overShare > WANTED_OVER_SHARE ? PENALTY.rise : PENALTY.fall);
    this.route.setPenalty(Math.min(this.mostPenalty, Math.max(this.leastPenalty, penalty)));
  }

  /**
   * Where stops compete for a limit, a shorter route makes room for more of them. At their full worth, the search would
   * see no gain in that. So their worth is discounted, as far as it can be without the route giving stops up for good.
   */
  adaptDiscount(): void {
    const { route, best } = this;
    if (this.totalWorth === 0 || !best.isFeasible) return;
    const isTooMuch = (lost: number, bestLost: number, total: number) =>
      lost > bestLost + TOLERATED_LOSS * Math.min(bestLost, total - bestLost);
    // Beside a stop with a priority, one without is worth next to nothing, so stops are counted too.
    const losesTooMuch =
      isTooMuch(route.lostWorth, best.lostWorth, this.totalWorth) ||
      isTooMuch(route.lostStops, best.lostStops, route.prizes.omissibleStops.length);
    const discount = route.prizes.discount * (losesTooMuch ? DISCOUNT.rise : DISCOUNT.fall);
    route.prizes.discount = Math.min(1, Math.max(this.leastDiscount, discount));
  }

  private get leastDiscount(): number {
    const { route, best } = this;
    const weight = Math.abs(route.weight) * (1 + route.network.timePrice / route.evaluator.scales.time);
    return Math.min(1, (LEAST_WORTH_PER_WEIGHT * weight) / (this.totalWorth - best.lostWorth) || 1);
  }
}
