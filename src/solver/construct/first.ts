import type { SearchContext } from "../context.js";
import { identityOrder } from "../orders.js";
import { givenTour } from "./given.js";
import { quickTour } from "./quick.js";

/** Reports a first tour at once, no worse than the caller's order, and returns it. */
export function firstTour({ graph, budget, incumbent, initialOrder }: SearchContext): Int32Array {
  const given = givenTour(graph, initialOrder ?? identityOrder(graph.stopCount), budget);
  const quick = quickTour(graph, budget);
  const lead = graph.tourWeight(given) - graph.tourWeight(quick);
  const lighter = lead > 0 ? quick : given;
  incumbent.offerBuilt(lighter);
  // The promise is about true costs, which only the host compares.
  if (lighter !== given) incumbent.insist(given);
  return lighter;
}
