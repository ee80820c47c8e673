import type { Outcome } from "../core/context.js";
import type { Tools } from "../core/tools.js";
import type { BestRoute } from "./best.js";
import { Exchanges } from "./exchanges.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";
import { RuinAndRecreate } from "./ruin-and-recreate.js";
import { typicalLeg, weightPerTime } from "./scales.js";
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

const STEPS_PER_ADJUSTMENT = 50;
const WANTED_LATE_SHARE = 0.4;
/** The penalty for a unit of time warp, in units of driving time, and the factors by which it adapts. */
export const TIME_WARP_PENALTY = { first: 3, least: 0.05, most: 1000, rise: 1.3, fall: 1 / 1.2 };

/**
 * Simulated annealing in rounds of growing length. Each step perturbs the route and descends. Late routes are allowed.
 */
export class Annealing {
  private readonly exchanges: Exchanges;
  private readonly ruinAndRecreate: RuinAndRecreate;
  private readonly weightPerTime: number;

  /** `route` is where it begins. */
  constructor(
    private readonly route: Route,
    ordering: Ordering,
    private readonly best: BestRoute,
    private readonly tools: Tools,
  ) {
    this.weightPerTime = weightPerTime(route);
    const successors = likelySuccessors(route.network, ordering, this.weightPerTime, tools);
    this.exchanges = new Exchanges(route, ordering, successors, tools.budget);
    this.ruinAndRecreate = new RuinAndRecreate(route, ordering, successors, this.exchanges, tools);
  }

  run(endWhenStalled: boolean): Outcome {
    const { route, best, exchanges } = this;
    const { budget } = this.tools;
    const freeStops = route.lastCut - route.firstCut;
    const heats = route.network.hasWindows || freeStops > LONGEST_TO_MELT ? HEATS : HEATS_WITH_MELTING;
    const isHopeless = this.hasMissedAWindow();
    for (let round = 0, fruitless = 0; !budget.stopped; round++) {
      const before = best.improvements;
      // If no route is on time after a few rounds, perhaps none can be. Every other round then minimises real lateness,
      // by which such routes are ranked, in place of time warp.
      const warps = best.isOnTime || (!isHopeless && (round < ROUNDS_TO_SEEK_PUNCTUALITY || round % 2 === 0));
      route.load(round === 0 || (warps && round % 2 !== 0) ? route.toOrder() : best.order, warps);
      for (let place = route.firstCut; place <= route.lastCut; place++) exchanges.noteCut(place);
      exchanges.descend();
      best.consider(route);
      const stepsPerStop = Math.min(STEPS_PER_STOP.most, STEPS_PER_STOP.first * 2 ** round);
      this.cool(stepsPerStop * freeStops, round === 0 ? FIRST_HEAT : heats[round % heats.length]!);
      fruitless = best.improvements === before ? fruitless + 1 : 0;
      if (endWhenStalled && fruitless >= FRUITLESS_ROUNDS_UNTIL_STALLED && !budget.stopped) return "stalled";
    }
    return "stopped";
  }

  /** `heat` is the first temperature, in typical legs. A round that the budget cannot pay for cools faster. */
  private cool(steps: number, heat: number): void {
    const { route, best } = this;
    const { budget, random } = this.tools;
    const startedAt = budget.spentShare;
    const hottest = heat * typicalLeg(route);
    for (let done = 0; done < steps && !budget.stopped; done += STEPS_PER_ADJUSTMENT) {
      const progress = Math.min(1, Math.max(done / steps, (budget.spentShare - startedAt) / (1 - startedAt) || 0));
      const timePrice = route.network.finishPrice + (best.isOnTime ? 0 : route.timeWarpPenalty);
      const temperature = hottest * COOLING ** progress * (1 + (TIME_HEAT * timePrice) / this.weightPerTime);
      let lateCount = 0;
      for (let i = 0; i < STEPS_PER_ADJUSTMENT && !budget.stopped; i++) {
        const threshold = route.score - temperature * Math.log(1 - random.fraction());
        route.save();
        this.ruinAndRecreate.perturb();
        this.exchanges.descend();
        best.consider(route);
        budget.countEvaluation();
        if (route.score > threshold) route.restore();
        if (route.isLate) lateCount++;
      }
      this.adjustTimeWarpPenalty(lateCount / STEPS_PER_ADJUSTMENT);
    }
  }

  /** Keeps the search near the edge of what is on time, where the best routes are. */
  private adjustTimeWarpPenalty(lateShare: number): void {
    const { route, weightPerTime } = this;
    const price =
      route.timeWarpPenalty * (lateShare > WANTED_LATE_SHARE ? TIME_WARP_PENALTY.rise : TIME_WARP_PENALTY.fall);
    route.timeWarpPenalty = Math.min(
      TIME_WARP_PENALTY.most * weightPerTime,
      Math.max(TIME_WARP_PENALTY.least * weightPerTime, price),
    );
  }

  /** Whether a window closes before the vehicle has left the route's fixed first stops. */
  private hasMissedAWindow(): boolean {
    const { network, path, departures, firstCut } = this.route;
    const leaving = departures[path[firstCut]!]!;
    return network.hasWindows && path.subarray(firstCut + 1).some((node) => network.closes[node]! < leaving);
  }
}
