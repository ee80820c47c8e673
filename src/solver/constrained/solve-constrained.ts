/**
 * The search for a problem with windows, precedences or the rules of a day. It works on stops and the caller's own costs,
 * not on the graph, which leaves those rules out.
 *
 * A few free stops are ordered exactly (exact.ts, enumerate.ts). More start from the best of several orders (starts.ts),
 * and follow plan.ts: simulated annealing over ruin and recreate by string removals (Christiaens and Vanden Berghe 2020),
 * then a memetic algorithm with edge assembly (Nagata and Kobayashi 2013). Moves know the rules only through
 * segments that merge (segments.ts) and one evaluator (evaluator.ts).
 *
 * Invariants: no route that is kept breaks a precedence, or has half a shipment. Limits may be passed at a penalty, but
 * routes are reported by the caller's ranking, not by the penalised score (best.ts).
 *
 * Departures from those sources: there is one route, and it may leave stops out. Some steps swap two segments instead of
 * removing strings, a descent follows each step (exchanges.ts), and a child takes one AB-cycle at a time.
 */

import { firstMissing } from "../../problem/price.js";
import { descendFirst } from "../auto/first-descent.js";
import type { Outcome, SearchContext } from "../core/context.js";
import { identityOrder } from "../core/orders.js";
import { ChainedLinKernighan } from "../lk/chained.js";
import { newBoardMemory, RouteBoard } from "../parallel/route-board.js";
import { BestRoute } from "./best.js";
import { bestOfAllOrders, MOST_FREE_TO_ENUMERATE } from "./enumerate.js";
import { exactOrder, MOST_FREE_TO_PROVE } from "./exact.js";
import { type Nearness, nearnessOf } from "./nearness.js";
import { Network } from "./network.js";
import { Ordering } from "./ordering.js";
import { improveRoute, MAX_STOPS_TO_EVOLVE } from "./plan.js";
import { PENALTY } from "./prices.js";
import { Route } from "./route.js";
import { scalesOf } from "./scales.js";
import { Starts } from "./starts.js";
import { Teammates } from "./teammates.js";

/** A route too long for a population starts from a tour that was kicked for this share of the budget. */
const RELAXED_SHARE = 0.1;
/** Once this share of the budget is gone, a shorter route does better to spend the rest under its rules. */
const RELAXED_BY_SHARE = 0.25;
const RELAXED_CHAINING = { depth: 15, walk: 100 };

export function solveConstrained(context: SearchContext, mostFreeToProve = MOST_FREE_TO_PROVE): Outcome {
  const { problem, budget, sink, initialOrder } = context;
  context.team?.dismiss();
  const network = new Network(problem);
  const ordering = new Ordering(problem);
  const route = new Route(network, budget);
  const best = new BestRoute(sink, budget);
  const starts = new Starts(route, ordering, best, context);
  route.load(identityOrder(problem.size));
  route.evaluator.scales = scalesOf(route);
  // The budget may end before any search. So the stops that a given order lacks are inserted where they are on time,
  // whatever the detour.
  route.setPenalty(initialOrder === undefined ? PENALTY.first : PENALTY.most);
  const given = initialOrder ?? identityOrder(problem.size);
  starts.offer(given);
  // Repairing the caller's order may have made it worse, and the answer must never be worse than that order.
  const isWhole = firstMissing(problem, inverseWithGaps(given, problem.size)) === undefined;
  if (isWhole && (problem.day !== undefined || network.faultsIn(route.weight) > 0)) sink.report(given);

  const free = network.freeStops;
  if (budget.stopped) return "stopped";
  if (free.length <= Math.min(mostFreeToProve, problem.day ? MOST_FREE_TO_ENUMERATE : Infinity)) {
    const order = problem.day
      ? bestOfAllOrders(route, [...free], budget)
      : exactOrder(network, ordering.earlier, free, budget);
    budget.countEvaluation();
    sink.noteImprovement();
    sink.report(order);
    return "optimal";
  }
  if (initialOrder !== undefined) starts.offerMended();
  starts.offerFounder();
  starts.offerByClosing(starts.order);
  for (const order of relaxedOrders(context)) {
    if (budget.stopped) return "stopped";
    starts.offer(order);
    starts.offerMended();
    starts.offerByClosing(order);
  }
  if (budget.stopped) return "stopped";
  route.load(starts.order);
  const nearness = nearnessOf(network, ordering, route.evaluator.scales.time, context);
  const teammates = callHelpers(context, route, best, nearness);
  const search = { route, best, ordering, nearness, random: context.random, budget, teammates };
  const outcome = improveRoute(search, context.endWhenStalled);
  teammates?.exchange();
  return outcome;
}

function callHelpers(context: SearchContext, route: Route, best: BestRoute, nearness: Nearness): Teammates | undefined {
  const { team, problem, budget } = context;
  if (team === undefined) return undefined;
  const { scales } = route.evaluator;
  const board = newBoardMemory(problem.size);
  team.assignRoute({ kind: "route", board, nearness, scales, order: route.toOrder() }, problem, context);
  const spare = new Route(route.network, budget);
  spare.evaluator.scales = scales;
  return new Teammates(new RouteBoard(board, 0), best, spare);
}

function inverseWithGaps(order: Int32Array, size: number): Int32Array {
  const places = new Int32Array(size).fill(-1);
  for (const [place, stop] of order.entries()) places[stop] = place;
  return places;
}

/** A good tour of the relaxed problem, both ways round. */
function relaxedOrders(context: SearchContext): Int32Array[] {
  const { graph, budget, incumbent } = context;
  if (budget.hasReached(graph.size > MAX_STOPS_TO_EVOLVE ? 1 : RELAXED_BY_SHARE)) return [];
  const until = budget.spentShare + RELAXED_SHARE;
  const { candidates } = descendFirst(context);
  if (graph.size > MAX_STOPS_TO_EVOLVE) {
    const chained = new ChainedLinKernighan(context, candidates, incumbent.order!, RELAXED_CHAINING);
    chained.kickUntil(() => chained.kicks >= graph.size || budget.hasReached(until));
  }
  const order = graph.toStops(incumbent.order!);
  return [order, order.slice().reverse()];
}
