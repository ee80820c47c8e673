import type { Problem } from "../../problem/problem.js";
import type { Budget } from "../core/budget.js";
import type { Random } from "../core/random.js";
import { RouteBoard } from "../parallel/route-board.js";
import type { RouteWork } from "../parallel/team.js";
import { BestRoute } from "./best.js";
import { Network } from "./network.js";
import { Ordering } from "./ordering.js";
import { improveRoute } from "./plan.js";
import { Route } from "./route.js";
import { Teammates } from "./teammates.js";

/** A helper thread's search for a route. It reports only to the board, from which the leader takes better routes. */
export function assistWithRoute(
  problem: Problem,
  work: RouteWork,
  helper: number,
  random: Random,
  budget: Budget,
): void {
  const network = new Network(problem);
  const [route, spare] = [new Route(network, budget), new Route(network, budget)];
  route.evaluator.scales = spare.evaluator.scales = work.scales;
  const best = new BestRoute({ noteImprovement: () => {}, report: () => false }, budget);
  const teammates = new Teammates(new RouteBoard(work.board, helper), best, spare);
  route.load(work.order);
  best.consider(route);
  const ordering = new Ordering(problem);
  improveRoute({ route, best, ordering, nearness: work.nearness, random, budget, teammates }, false);
}
