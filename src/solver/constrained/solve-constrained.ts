import { descendFromGreedy } from "../auto/first-descent.js";
import type { Outcome, SearchContext } from "../core/context.js";
import { identityOrder } from "../core/orders.js";
import { ChainedLinKernighan } from "../lk/chained.js";
import { Annealing, LATE_PRICE } from "./anneal.js";
import { BestRoute } from "./best.js";
import { exactOrder, MOST_FREE_TO_PROVE } from "./exact.js";
import { Network } from "./network.js";
import { Ordering } from "./ordering.js";
import { Route } from "./route.js";
import { weightPerTime } from "./scales.js";
import { Starts } from "./starts.js";

/** What a tour that ignores the rules may take. Where they are few, it is most of the answer. */
const RELAXED_SHARE = 0.1;
const RELAXED_KICKS_PER_STOP = 1;
const RELAXED_CHAINING = { depth: 15, walk: 100 };

/** The search for a problem with windows or precedences. The context's graph is the problem without them. */
export function solveConstrained(context: SearchContext): Outcome {
  const { problem, budget, sink, initialOrder } = context;
  const network = new Network(problem);
  const ordering = new Ordering(problem);
  const route = new Route(network, budget);
  const best = new BestRoute(sink, budget);
  const starts = new Starts(route, ordering, best, context);
  route.load(identityOrder(problem.size));
  const timeWeight = weightPerTime(route);
  // No search may follow, so the new stops of a given order go where they are on time, whatever the detour.
  route.latePrice = (initialOrder === undefined ? LATE_PRICE.first : LATE_PRICE.most) * timeWeight;
  const given = initialOrder ?? identityOrder(problem.size);
  starts.offer(given);
  // Putting an order right may have cost it a forbidden leg, and the answer must never be worse.
  if (given.length === problem.size && network.faultsIn(route.weight) > 0) sink.report(given);

  const free = route.path.slice(route.firstCut + 1, route.lastCut + 1);
  if (budget.stopped) return "stopped";
  if (free.length <= MOST_FREE_TO_PROVE) {
    const order = exactOrder(network, ordering.earlier, free, budget);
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
  route.latePrice = LATE_PRICE.first * timeWeight;
  route.load(starts.order);
  return new Annealing(route, ordering, best, context).run(context.endWhenStalled);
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
