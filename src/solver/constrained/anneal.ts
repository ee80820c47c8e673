import type { LocalSearch } from "./local-search.js";
import type { Prices } from "./prices.js";
import type { RouteSearch } from "./route-search.js";

/** Each round has twice the steps of the one before. */
const STEPS_PER_STOP = { first: 2, most: 200 };
/** Temperatures at the start of a round, in typical legs. The first is nearly a descent; later ones cycle through HEATS. */
const FIRST_HEAT = 0.1;
const HEATS = [1, 0.5, 0.25];
/** A round ends at this share of its first temperature. */
const COOLING = 0.1;
const ROUNDS_TO_SEEK_PUNCTUALITY = 4;
const STEPS_PER_ADAPTATION = 50;
/** Steps are cheap on a short route, and with fewer a search with no limit ends too soon. */
const LEAST_STEPS_PER_SWEEP = 60;

/** Simulated annealing of one route, in rounds of growing length. The route may be over a limit. */
export class Annealing {
  rounds = 0;
  /** The share of the budget that one step for each stop took in the last round. */
  private sharePerSweep = 0;
  private readonly isHopeless: boolean;

  constructor(
    private readonly search: RouteSearch,
    private readonly local: LocalSearch,
    private readonly prices: Prices,
  ) {
    this.isHopeless = this.hasMissedAWindow();
  }

  /** How many the rest of the budget could pay for. */
  get sweepsLeft(): number {
    return (1 - this.search.budget.spentShare) / this.sharePerSweep;
  }

  runRound(): void {
    const { route, best, budget } = this.search;
    const round = this.rounds++;
    // If no route is on time after a few rounds, perhaps none can be. Every other round then minimises real lateness,
    // by which such routes are ranked, in place of time warp.
    const warps = best.isFeasible || (!this.isHopeless && (round < ROUNDS_TO_SEEK_PUNCTUALITY || round % 2 === 0));
    route.load(round === 0 || (warps && round % 2 !== 0) ? route.toOrder() : best.order, warps);
    this.local.begin();
    const sweeps = Math.min(STEPS_PER_STOP.most, STEPS_PER_STOP.first * 2 ** round);
    const startedAt = budget.spentShare;
    this.cool(sweeps, round === 0 ? FIRST_HEAT : HEATS[round % HEATS.length]!);
    this.sharePerSweep = (budget.spentShare - startedAt) / sweeps;
  }

  /** Anneals the route as it is now, with `sweeps` steps for each stop. It cools faster if the budget cannot pay for them. */
  cool(sweeps: number, heat: number): void {
    const { local, prices } = this;
    const { route, budget, teammates } = this.search;
    const stepsPerSweep = Math.max(LEAST_STEPS_PER_SWEEP, route.network.freeStops.length);
    const steps = sweeps * stepsPerSweep;
    const startedAt = budget.spentShare;
    for (let done = 0; done < steps && !budget.stopped; done += STEPS_PER_ADAPTATION) {
      const progress = Math.min(1, Math.max(done / steps, (budget.spentShare - startedAt) / (1 - startedAt) || 0));
      prices.adaptPenalty(local.walk(STEPS_PER_ADAPTATION, heat * COOLING ** progress) / STEPS_PER_ADAPTATION);
      prices.adaptDiscount();
      teammates?.exchange();
      if (done % stepsPerSweep < STEPS_PER_ADAPTATION)
        for (const order of teammates?.ordersFor(route) ?? []) local.adopt(order, stepsPerSweep);
    }
    this.considerReversed();
  }

  /** A loop that costs the same both ways round may be back sooner the other way, which no small step finds. */
  private considerReversed(): void {
    const { route, best } = this.search;
    const { problem } = route.network;
    if (problem.directed || problem.precedences.length > 0 || problem.timing === undefined) return;
    const current = route.toOrder();
    route.load(best.order);
    if (route.lastCut > route.firstCut) route.reverse(route.firstCut, route.lastCut);
    best.consider(route);
    route.load(current);
  }

  /** Whether a stop that must be served closes before the vehicle has left the route's fixed first stops. */
  private hasMissedAWindow(): boolean {
    const { network, path, sums, firstCut, end, prizes } = this.search.route;
    if (!network.hasClock) return false;
    const leaving = sums.departure(firstCut) + sums.timeWarpUpTo(firstCut);
    return path
      .subarray(firstCut + 1, end + 1)
      .some((node) => !prizes.omissible[node] && network.closes[node]! < leaving);
  }
}
