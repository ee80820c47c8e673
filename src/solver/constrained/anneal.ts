import type { Outcome } from "../core/context.js";
import type { Tools } from "../core/tools.js";
import type { BestRoute } from "./best.js";
import { Exchanges } from "./exchanges.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";
import { RuinAndRecreate } from "./ruin-and-recreate.js";
import { typicalLeg, weightPerTime } from "./scales.js";
import { likelySuccessors } from "./successors.js";

/** Each round has twice the shakes of the one before. */
const SHAKES_PER_STOP = { first: 5, most: 200 };
/** Temperatures at the start of a round, in typical legs. The first round only tidies, and later ones take turns. */
const FIRST_HEAT = 0.1;
const HEATS = [1, 0.5, 0.25];
/** Precedences can wall a route in. A short one without windows is quickly mended, so some of its rounds melt it. */
const HEATS_WITH_MELTING = [1, 0.5, 4, 0.25];
const LONGEST_TO_MELT = 100;
/** A round ends at this share of its first temperature. */
const COOLING = 0.1;
/** Where time has a price, the temperature also covers this share of the time of a typical leg. */
const TIME_HEAT = 0.5;
const ROUNDS_TO_SEEK_PUNCTUALITY = 3;
const FRUITLESS_ROUNDS_UNTIL_STALLED = 3;

const SHAKES_PER_ADJUSTMENT = 50;
const WANTED_LATE_SHARE = 0.4;
/** The price of a unit of lateness, in units of driving, and the factors by which it moves. */
export const LATE_PRICE = { first: 3, least: 0.05, most: 1000, rise: 1.3, fall: 1 / 1.2 };

/** Simulated annealing over shakes and descents, in rounds of growing length. It passes through late routes. */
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
      // If no route is on time by then, every other round lowers the real lateness, in case that none can be.
      const warps = best.isOnTime || (!isHopeless && (round < ROUNDS_TO_SEEK_PUNCTUALITY || round % 2 === 0));
      route.load(round === 0 || (warps && round % 2 !== 0) ? route.toOrder() : best.order, warps);
      for (let place = route.firstCut; place <= route.lastCut; place++) exchanges.noteCut(place);
      exchanges.descend();
      best.consider(route);
      const shakesPerStop = Math.min(SHAKES_PER_STOP.most, SHAKES_PER_STOP.first * 2 ** round);
      this.cool(shakesPerStop * freeStops, round === 0 ? FIRST_HEAT : heats[round % heats.length]!);
      fruitless = best.improvements === before ? fruitless + 1 : 0;
      if (endWhenStalled && fruitless >= FRUITLESS_ROUNDS_UNTIL_STALLED && !budget.stopped) return "stalled";
    }
    return "stopped";
  }

  /** `heat` is the first temperature, in typical legs. A round that the budget cannot pay for cools faster. */
  private cool(shakes: number, heat: number): void {
    const { route, best } = this;
    const { budget, random } = this.tools;
    const startedAt = budget.spentShare;
    const hottest = heat * typicalLeg(route);
    for (let done = 0; done < shakes && !budget.stopped; done += SHAKES_PER_ADJUSTMENT) {
      const progress = Math.min(1, Math.max(done / shakes, (budget.spentShare - startedAt) / (1 - startedAt) || 0));
      const timePrice = route.network.finishPrice + (best.isOnTime ? 0 : route.latePrice);
      const temperature = hottest * COOLING ** progress * (1 + (TIME_HEAT * timePrice) / this.weightPerTime);
      let lateCount = 0;
      for (let i = 0; i < SHAKES_PER_ADJUSTMENT && !budget.stopped; i++) {
        const bar = route.score - temperature * Math.log(1 - random.fraction());
        route.save();
        this.ruinAndRecreate.shake();
        this.exchanges.descend();
        best.consider(route);
        budget.countEvaluation();
        if (route.score > bar) route.restore();
        if (route.isLate) lateCount++;
      }
      this.adjustLatePrice(lateCount / SHAKES_PER_ADJUSTMENT);
    }
  }

  /** Keeps the search near the edge of what is on time, where the best routes are. */
  private adjustLatePrice(lateShare: number): void {
    const { route, weightPerTime } = this;
    const price = route.latePrice * (lateShare > WANTED_LATE_SHARE ? LATE_PRICE.rise : LATE_PRICE.fall);
    route.latePrice = Math.min(LATE_PRICE.most * weightPerTime, Math.max(LATE_PRICE.least * weightPerTime, price));
  }

  /** Whether a window closes before the head is even left. */
  private hasMissedAWindow(): boolean {
    const { network, path, departures, firstCut } = this.route;
    const leaving = departures[path[firstCut]!]!;
    return network.hasWindows && path.subarray(firstCut + 1).some((node) => network.closes[node]! < leaving);
  }
}
