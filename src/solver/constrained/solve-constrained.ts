/**
 * The search for a problem with windows, precedences or the rules of a day. It works on stops and the caller's own costs,
 * not on the graph, which leaves those rules out.
 *
 * A few free stops are ordered exactly (exact.ts, enumerate.ts). More get simulated annealing (anneal.ts) over ruin and
 * recreate by string removals (Christiaens and Vanden Berghe 2020), from the best of several starting orders (starts.ts).
 * Moves know the rules only through segments that merge (segments.ts) and one evaluator (evaluator.ts).
 *
 * Invariants: no route of the search breaks a precedence, or has half a shipment. Limits may be passed at a penalty, but
 * routes are reported by the caller's ranking, not by the penalised score (best.ts).
 *
 * Departures from that source: there is one route, some steps swap two segments instead, and a local descent follows
 * each step (exchanges.ts).
 */

import { firstMissing } from "../../problem/price.js";
import { descendFromGreedy } from "../auto/first-descent.js";
import type { Outcome, SearchContext } from "../core/context.js";
import { identityOrder } from "../core/orders.js";
import { ChainedLinKernighan } from "../lk/chained.js";
import { Annealing, PENALTY } from "./anneal.js";
import { BestRoute } from "./best.js";
import { bestOfAllOrders, MOST_FREE_TO_ENUMERATE } from "./enumerate.js";
import { exactOrder, MOST_FREE_TO_PROVE } from "./exact.js";
import { Network } from "./network.js";
import { Ordering } from "./ordering.js";
import { Route } from "./route.js";
import { scalesOf } from "./scales.js";
import { Starts } from "./starts.js";

/** The share of the budget for a tour that ignores the rules. Where rules are few, that tour is most of the answer. */
const RELAXED_SHARE = 0.1;
const RELAXED_KICKS_PER_STOP = 1;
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

  const isFixed = new Set([...network.head, ...network.tail]);
  const free = identityOrder(problem.size).filter((stop) => !isFixed.has(stop));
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
  starts.offerByClosing(starts.order);
  for (const order of relaxedOrders(context)) {
    if (budget.stopped) return "stopped";
    starts.offer(order);
    starts.offerMended();
    starts.offerByClosing(order);
  }
  if (budget.stopped) return "stopped";
  route.load(starts.order);
  return new Annealing(route, ordering, best, context).run(context.endWhenStalled);
}

function inverseWithGaps(order: Int32Array, size: number): Int32Array {
  const places = new Int32Array(size).fill(-1);
  for (const [place, stop] of order.entries()) places[stop] = place;
  return places;
}

/** A good tour of the relaxed problem, both ways round. */
function relaxedOrders(context: SearchContext): Int32Array[] {
  const { graph, budget, incumbent } = context;
  if (budget.stopped) return [];
  const until = budget.spentShare + RELAXED_SHARE;
  const chained = new ChainedLinKernighan(
    context,
    descendFromGreedy(context).candidates,
    incumbent.order!,
    RELAXED_CHAINING,
  );
  chained.kickUntil(() => chained.kicks >= RELAXED_KICKS_PER_STOP * graph.size || budget.hasReached(until));
  const order = graph.toStops(incumbent.order!);
  return [order, order.slice().reverse()];
}
