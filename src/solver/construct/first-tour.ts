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
  // Rounded weights may rank two close tours wrongly, so the host compares those on true costs. Between points,
  // rounding changes an edge by at most 1.
  if (lighter !== given && (graph.isMatrix || lead <= 2 * graph.size)) incumbent.flushAndReport(given);
  // Poll now: a short limit may be up already, and the next stage begins with work that cannot be stopped.
  budget.spend(graph.size);
  return lighter;
}
