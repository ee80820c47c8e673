import type { SearchContext } from "../core/context.js";
import { identityOrder } from "../core/orders.js";
import { givenTour } from "./given-tour.js";
import { quickTour } from "./quick-tour.js";

/** Reports a first tour at once, no worse than the caller's order, and returns it. */
export function constructFirstTour({ graph, budget, incumbent, initialOrder }: SearchContext): Int32Array {
  const given = givenTour(graph, initialOrder ?? identityOrder(graph.stopCount), budget);
  const quick = quickTour(graph, budget);
  const lead = graph.tourWeight(given) - graph.tourWeight(quick);
  const lighter = lead > 0 ? quick : given;
  incumbent.offerBuilt(lighter);
  // The promise is about true costs, which only the host compares. Rounding moves an edge between points by 1 at most.
  if (lighter !== given && (graph.isMatrix || lead <= 2 * graph.size)) incumbent.insist(given);
  // A short limit may be up by now, and what follows begins with work that cannot be stopped.
  budget.spend(graph.size);
  return lighter;
}
