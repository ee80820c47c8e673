import { compareRanks, type Rank } from "../../problem/ranking.js";
import type { Budget, TourSink } from "../core/budget.js";
import type { Route } from "./route.js";

/** The best route that a search has seen, by the caller's ranking rather than by the search's score. */
export class BestRoute {
  order: Int32Array = new Int32Array(0);
  /** Nothing but the head is late on it. */
  isOnTime = false;
  improvements = 0;
  private rank: Rank = { forbiddenLegs: Infinity, lateness: Infinity, cost: Infinity };

  constructor(
    private readonly sink: TourSink,
    private readonly budget: Budget,
  ) {}

  /** Reports a whole route, if it is better. */
  consider(route: Route): void {
    const { network, weight, isLate } = route;
    const faults = network.faultsIn(weight);
    const { forbiddenLegs } = this.rank;
    if (faults > forbiddenLegs || (faults === forbiddenLegs && isLate && this.isOnTime)) return;
    const { lateness, finishTime } = this.realTimes(route);
    const rank = { forbiddenLegs: faults, lateness, objective: network.finishPrice > 0 ? finishTime : 0, cost: weight };
    if (compareRanks(rank, this.rank) >= 0) return;
    this.rank = rank;
    this.isOnTime = !isLate;
    this.order = route.toOrder();
    this.improvements++;
    this.sink.noteImprovement();
    if (this.sink.report(route.toOrder())) this.budget.stopped = true;
  }

  /** Without time warps. */
  private realTimes(route: Route): { lateness: number; finishTime: number } {
    const { network, path } = route;
    if (!network.hasWindows) return { lateness: 0, finishTime: 0 };
    if (!route.isLate)
      return { lateness: route.latenessTo[network.finish]!, finishTime: route.departures[network.finish]! };
    let lateness = 0;
    let clock = network.problem.startTime;
    for (let place = 1; place < path.length; place++) {
      const node = path[place]!;
      const arrival = clock + network.time(path[place - 1]!, node);
      lateness += Math.max(0, arrival - network.closes[node]!);
      clock = route.departureFrom(node, arrival, false);
    }
    return { lateness, finishTime: clock };
  }
}
