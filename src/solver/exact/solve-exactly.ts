import { constructFirstTour } from "../construct/first-tour.js";
import type { Outcome, SearchContext } from "../core/context.js";
import { exactTour } from "./dynamic-programming.js";

/** A smaller tour has no room for a double bridge, so a local search hands it to `solveExactly`. */
export const MIN_SEARCH_NODES = 8;

export function solveExactly(context: SearchContext): Outcome {
  constructFirstTour(context);
  const best = exactTour(context.graph, context.budget);
  context.budget.countEvaluation();
  context.incumbent.flushAndReport(best);
  return "optimal";
}
