import type { BestRoute } from "./best.js";
import { Crossover } from "./crossover.js";
import { Exchanges } from "./exchanges.js";
import { Insertion } from "./insertion.js";
import { Perturbation } from "./perturbation.js";
import { Repair } from "./repair.js";
import type { Route } from "./route.js";
import type { RouteSearch } from "./route-search.js";
import { typicalLeg } from "./scales.js";

/** The chance that an insertion overlooks a better place. */
const BLINK = 0.05;
/** Where time has a price, the temperature also covers this share of the time of a typical leg. */
const TIME_HEAT = 0.5;
/** A child that weighs this many typical legs more than its parent is not worth a descent. */
const MOST_CHILD_LOSS = 3;
const MOST_CHILDREN = 30;
/** A smaller share of the score may be rounding. */
const SAME_SCORE = 1e-10;

/** The two ways to change a route. Each ends in a descent, and is undone unless the score is good enough. */
export class LocalSearch {
  private readonly route: Route;
  private readonly best: BestRoute;
  private readonly exchanges: Exchanges;
  private readonly perturbation: Perturbation;
  private readonly crossover: Crossover;
  private readonly repair: Repair;
  private leg: number;

  constructor(private readonly search: RouteSearch) {
    const { route, best, ordering, nearness } = search;
    const insertion = new Insertion(route, ordering, search, { nearness, blink: BLINK });
    this.route = route;
    this.best = best;
    this.exchanges = new Exchanges(route, ordering, nearness, search.budget);
    this.perturbation = new Perturbation(search, insertion, this.exchanges);
    this.crossover = new Crossover(route, nearness.successors, search);
    this.repair = new Repair(route, ordering, insertion, this.exchanges, search);
    this.leg = typicalLeg(route);
  }

  /** Descends from the route as it is now, looking at every stop. */
  begin(): void {
    const { route } = this;
    for (let place = route.firstCut; place <= route.lastCut; place++) this.exchanges.noteCut(place);
    this.descend();
    this.leg = typicalLeg(route);
  }

  /** Random steps at the temperature of `heat` typical legs. Returns how many ended over a limit. */
  walk(steps: number, heat: number): number {
    const { route } = this;
    const { budget, random } = this.search;
    const { penalty, scales } = route.evaluator;
    const timePrice = route.network.timePrice / scales.time + (this.best.isFeasible ? 0 : penalty);
    const temperature = heat * this.leg * (1 + TIME_HEAT * timePrice);
    let overCount = 0;
    for (let step = 0; step < steps && !budget.stopped; step++) {
      const threshold = route.score - temperature * Math.log(1 - random.fraction());
      route.save();
      this.perturbation.apply();
      this.descend();
      if (route.score > threshold) route.restore();
      if (route.excess > 0) overCount++;
    }
    route.recount();
    return overCount;
  }

  /** Takes up to `most` improvements from a donor, but never becomes its copy. Returns how many it took. */
  adopt(donor: Int32Array, most: number, donorScore = Number.NaN): number {
    const { route, crossover, exchanges } = this;
    crossover.setDonor(donor);
    let taken = 0;
    for (let tries = 0; tries < Math.max(most, MOST_CHILDREN) && taken < most && !this.search.budget.stopped; tries++) {
      const child = crossover.breed();
      if (child === undefined) break;
      if (crossover.loss > MOST_CHILD_LOSS * this.leg + route.sideScore) continue;
      const before = route.score;
      const rounding = SAME_SCORE * Math.abs(before);
      route.save();
      exchanges.noteNewLegs(child);
      route.load(child, route.evaluator.warps);
      const isSound = this.repair.mendPairs();
      if (isSound) this.descend();
      else exchanges.changed.skipAll();
      const isCopy = Math.abs(route.score - donorScore) <= rounding;
      if (isSound && !isCopy && route.score < before - rounding) taken++;
      else route.restore();
    }
    return taken;
  }

  private descend(): void {
    this.exchanges.descend();
    if (this.repair.trim()) this.exchanges.descend();
    this.best.consider(this.route);
    this.search.budget.countEvaluation();
  }
}
