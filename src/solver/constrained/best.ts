import { compareRanks, type Rank } from "../../problem/ranking.js";
import type { Budget, TourSink } from "../core/budget.js";
import type { Route } from "./route.js";

/** The best route that a search has seen, by the caller's ranking rather than by the search's score. */
export class BestRoute {
  order: Int32Array = new Int32Array(0);
  /** It is within every limit, though its head may be late. */
  isFeasible = false;
  lostWorth = 0;
  improvements = 0;
  private rank: Rank = { forbiddenLegs: Infinity, lateness: Infinity, cost: Infinity };

  constructor(
    private readonly sink: TourSink,
    private readonly budget: Budget,
  ) {}

  get lostStops(): number {
    return this.rank.lostStops ?? 0;
  }

  /** It is feasible, with every stop that has no skip cost. */
  get losesNothingNeeded(): boolean {
    return this.isFeasible && this.rank.forbiddenLegs === 0 && this.lostStops === 0;
  }

  /** Reports a route, if it is better. It must have every stop that may not be left out. */
  consider(route: Route): void {
    const faults = route.network.faultsIn(route.weight);
    const isFeasible = route.excess === 0;
    const { forbiddenLegs } = this.rank;
    if (route.end === 1 || faults > forbiddenLegs || (faults === forbiddenLegs && !isFeasible && this.isFeasible))
      return;
    if (compareRanks(rankOf(route, faults), this.rank) >= 0) return;
    // That rank was from running totals. Without a clock it also had no duration, so that a tie comes here too.
    route.recount();
    const rank = { ...rankOf(route, faults), ...(route.network.hasClock ? {} : { duration: durationOf(route) }) };
    if (compareRanks(rank, this.rank) >= 0) return;
    this.rank = rank;
    this.isFeasible = isFeasible;
    this.lostWorth = route.lostWorth;
    this.order = route.toOrder();
    this.improvements++;
    this.sink.noteImprovement();
    if (this.sink.report(route.toOrder())) this.budget.stopped = true;
  }
}

function rankOf(route: Route, forbiddenLegs: number): Rank {
  const { network, evaluator, weight, lostPriority, lostStops } = route;
  const { warps } = evaluator;
  // The caller ranks late routes by their real lateness.
  evaluator.warps = warps && route.excess === 0;
  evaluator.confirm(route.sums.whole(), route.path, route.end);
  evaluator.warps = warps;
  const { excess: lateness, finishTime, duration } = evaluator;
  const time = network.problem.objective === "DURATION" ? duration : finishTime;
  const objective = (network.timePrice === 0 ? weight : time) + route.lostSkipCost;
  return { forbiddenLegs, lateness, lostPriority, lostStops, objective, duration, cost: weight };
}

/** Of a route that never waits. */
function durationOf({ network, path, end }: Route): number {
  let duration = 0;
  for (let place = 1; place <= end && network.problem.timing !== undefined; place++)
    duration += network.time(path[place - 1]!, path[place]!) + network.services[path[place]!]!;
  return duration;
}
