import { NONE } from "../../problem/chains.js";
import { compareRanks, type Rank } from "../../problem/ranking.js";
import type { Budget, TourSink } from "../core/budget.js";
import type { Route } from "./route.js";

/** The best route that a search has seen, by the caller's ranking rather than by the search's score. */
export class BestRoute {
  order: Int32Array = new Int32Array(0);
  /** It is within every limit, though its head may be late. */
  isFeasible = false;
  improvements = 0;
  private rank: Rank = { forbiddenLegs: Infinity, lateness: Infinity, cost: Infinity };

  constructor(
    private readonly sink: TourSink,
    private readonly budget: Budget,
  ) {}

  /** Reports a route, if it is better. It must have every stop that may not be left out. */
  consider(route: Route): void {
    const faults = route.network.faultsIn(route.weight);
    const isFeasible = route.excess === 0;
    const { forbiddenLegs } = this.rank;
    if (route.end === 1 || faults > forbiddenLegs || (faults === forbiddenLegs && !isFeasible && this.isFeasible))
      return;
    const rank = rankOf(route, faults);
    if (compareRanks(rank, this.rank) >= 0) return;
    this.rank = rank;
    this.isFeasible = isFeasible;
    this.order = route.toOrder();
    this.improvements++;
    this.sink.noteImprovement();
    if (this.sink.report(route.toOrder())) this.budget.stopped = true;
  }
}

function rankOf(route: Route, forbiddenLegs: number): Rank {
  const { network, evaluator, weight, places, prizes } = route;
  const { day, objective: kind } = network.problem;
  const { warps } = evaluator;
  // The caller ranks late routes by their real lateness.
  evaluator.warps = warps && route.excess === 0;
  evaluator.confirm(route.segments.upTo(network.finish), route.path, route.end);
  evaluator.warps = warps;
  const { excess: lateness, finishTime, duration } = evaluator;
  let objective = network.timePrice === 0 ? weight : kind === "DURATION" ? duration : finishTime;
  let [lostPriority, lostStops] = [0, 0];
  for (const stop of prizes.omissibleStops) {
    if (places[stop] !== NONE) continue;
    const { skipCost, priority } = day!.stops[stop]!;
    objective += skipCost ?? 0;
    if (skipCost === undefined) [lostPriority, lostStops] = [lostPriority + priority, lostStops + 1];
  }
  return { forbiddenLegs, lateness, lostPriority, lostStops, objective, duration, cost: weight };
}
