import type { Outcome } from "../core/context.js";
import type { Tools } from "../core/tools.js";
import type { BestRoute } from "./best.js";
import { Exchanges } from "./exchanges.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";
import { RuinAndRecreate } from "./ruin-and-recreate.js";
import { typicalLeg, typicalPrize } from "./scales.js";
import { DURATION, EARLIEST } from "./segments.js";
import { likelySuccessors } from "./successors.js";

/** Each round has twice the steps of the one before. */
const STEPS_PER_STOP = { first: 5, most: 200 };
/**
 * Temperatures at the start of a round, in typical legs. The first round is nearly a descent; later ones cycle through
 * HEATS.
 */
const FIRST_HEAT = 0.1;
const HEATS = [1, 0.5, 0.25];
/**
 * Precedences can trap a route in a local optimum. A short one without windows recovers quickly, so it gets a round hot
 * enough to start afresh.
 */
const HEATS_WITH_MELTING = [1, 0.5, 4, 0.25];
const LONGEST_TO_MELT = 100;
/** A round ends at this share of its first temperature. */
const COOLING = 0.1;
/** Where time has a price, the temperature also covers this share of the time of a typical leg. */
const TIME_HEAT = 0.5;
const ROUNDS_TO_SEEK_PUNCTUALITY = 3;
const FRUITLESS_ROUNDS_UNTIL_STALLED = 3;
/** With no limit set, a search that has a feasible route ends after this many rounds. */
const ROUNDS_WITH_NO_LIMIT = 5;

const STEPS_PER_ADJUSTMENT = 50;
const WANTED_OVER_SHARE = 0.4;
/** The penalty for a unit of excess, and the factors by which it adapts. */
export const PENALTY = { first: 3, least: 0.05, most: 1000, rise: 1.3, fall: 1 / 1.2 };
/** Where stops compete for a limit, the temperature also covers this share of a usual skip cost. */
const PRIZE_HEAT = 0.7;

/**
 * Simulated annealing in rounds of growing length. Each step perturbs the route and descends. Routes may be over a limit.
 */
export class Annealing {
  private readonly exchanges: Exchanges;
  private readonly ruinAndRecreate: RuinAndRecreate;
  /** How many usual legs the best prize is worth. The penalty must be able to outweigh that. */
  private readonly leverage: number;
  private readonly leastPenalty: number;

  /** `route` is where it begins. */
  constructor(
    private readonly route: Route,
    ordering: Ordering,
    private readonly best: BestRoute,
    private readonly tools: Tools,
  ) {
    this.leverage = route.prizes.worth.reduce((most, worth) => Math.max(most, worth), 0) / typicalLeg(route) + 1;
    // An optional stop is inserted only into a feasible route, so such routes must stay feasible.
    this.leastPenalty = route.prizes.omissibleStops.length > 0 ? PENALTY.first * this.leverage : PENALTY.least;
    route.setPenalty(Math.max(PENALTY.first, this.leastPenalty));
    const successors = likelySuccessors(route.network, ordering, route.evaluator.scales.time, tools);
    this.exchanges = new Exchanges(route, ordering, successors, tools.budget);
    this.ruinAndRecreate = new RuinAndRecreate(route, ordering, successors, this.exchanges, tools);
  }

  run(endWhenStalled: boolean): Outcome {
    const { route, best, exchanges } = this;
    const { budget } = this.tools;
    const { problem, head, tail, hasClock } = route.network;
    const freeStops = problem.size - head.length - tail.length;
    const heats = hasClock || freeStops > LONGEST_TO_MELT ? HEATS : HEATS_WITH_MELTING;
    const isHopeless = this.hasMissedAWindow();
    for (let round = 0, fruitless = 0; !budget.stopped; round++) {
      const before = best.improvements;
      // If no route is on time after a few rounds, perhaps none can be. Every other round then minimises real lateness,
      // by which such routes are ranked, in place of time warp.
      const warps = best.isFeasible || (!isHopeless && (round < ROUNDS_TO_SEEK_PUNCTUALITY || round % 2 === 0));
      route.load(round === 0 || (warps && round % 2 !== 0) ? route.toOrder() : best.order, warps);
      for (let place = route.firstCut; place <= route.lastCut; place++) exchanges.noteCut(place);
      exchanges.descend();
      best.consider(route);
      const stepsPerStop = Math.min(STEPS_PER_STOP.most, STEPS_PER_STOP.first * 2 ** round);
      this.cool(stepsPerStop * freeStops, round === 0 ? FIRST_HEAT : heats[round % heats.length]!);
      if (hasClock) this.considerReversed();
      fruitless = best.improvements === before ? fruitless + 1 : 0;
      const isDone =
        fruitless >= FRUITLESS_ROUNDS_UNTIL_STALLED || (best.isFeasible && round + 1 >= ROUNDS_WITH_NO_LIMIT);
      if (endWhenStalled && isDone && !budget.stopped) return "stalled";
    }
    return "stopped";
  }

  /** `heat` is the first temperature, in typical legs. A round that the budget cannot pay for cools faster. */
  private cool(steps: number, heat: number): void {
    const { route, best } = this;
    const { budget, random } = this.tools;
    const startedAt = budget.spentShare;
    const hottest = heat * (typicalLeg(route) + (route.segments.areUnused ? 0 : PRIZE_HEAT * typicalPrize(route)));
    for (let done = 0; done < steps && !budget.stopped; done += STEPS_PER_ADJUSTMENT) {
      const progress = Math.min(1, Math.max(done / steps, (budget.spentShare - startedAt) / (1 - startedAt) || 0));
      const { penalty, scales } = route.evaluator;
      const timePrice = route.network.timePrice / scales.time + (best.isFeasible ? 0 : penalty);
      const temperature = hottest * COOLING ** progress * (1 + TIME_HEAT * timePrice);
      let overCount = 0;
      for (let i = 0; i < STEPS_PER_ADJUSTMENT && !budget.stopped; i++) {
        const threshold = route.score - temperature * Math.log(1 - random.fraction());
        route.save();
        this.ruinAndRecreate.perturb();
        this.exchanges.descend();
        best.consider(route);
        budget.countEvaluation();
        if (route.score > threshold) route.restore();
        if (route.excess > 0) overCount++;
      }
      this.adjustPenalty(overCount / STEPS_PER_ADJUSTMENT);
    }
  }

  /** Keeps the search near the edge of what is feasible, where the best routes are. */
  private adjustPenalty(overShare: number): void {
    const penalty = this.route.evaluator.penalty * (overShare > WANTED_OVER_SHARE ? PENALTY.rise : PENALTY.fall);
    this.route.setPenalty(Math.min(PENALTY.most * this.leverage, Math.max(this.leastPenalty, penalty)));
  }

  /** A loop that costs the same both ways round may be back sooner the other way, which no small step finds. */
  private considerReversed(): void {
    const { route, best } = this;
    const { problem } = route.network;
    if (problem.directed || problem.precedences.length > 0) return;
    const current = route.toOrder();
    route.load(best.order);
    if (route.lastCut > route.firstCut) route.reverse(route.firstCut, route.lastCut);
    best.consider(route);
    route.load(current);
  }

  /** Whether a stop that must be served closes before the vehicle has left the route's fixed first stops. */
  private hasMissedAWindow(): boolean {
    const { network, path, segments, firstCut, end, prizes } = this.route;
    const head = segments.upTo(path[firstCut]!);
    const leaving = segments.table[head + EARLIEST]! + segments.table[head + DURATION]!;
    return (
      network.hasClock &&
      path.subarray(firstCut + 1, end + 1).some((node) => !prizes.omissible[node] && network.closes[node]! < leaving)
    );
  }
}
