import { firstTour } from "./construct/first.js";
import type { Outcome, SearchContext } from "./context.js";
import { exactTour, LARGEST_EXACT } from "./held-karp.js";
import { type ChainedSettings, chainedLinKernighan } from "./lk/chained.js";

export const TUNED: ChainedSettings = { candidates: 6, depth: 15, walk: 50 };

/** Below this a tour has no room for a double bridge. */
const SMALLEST_TO_KICK = 8;

export function auto(context: SearchContext): Outcome {
  if (context.graph.size > LARGEST_EXACT) return chainedLinKernighan(context, firstTour(context), TUNED);
  return solveExactly(context);
}

export function clk(context: SearchContext, settings: ChainedSettings): Outcome {
  if (context.graph.size >= SMALLEST_TO_KICK) return chainedLinKernighan(context, firstTour(context), settings);
  return solveExactly(context);
}

export function solveExactly(context: SearchContext): Outcome {
  firstTour(context);
  const best = exactTour(context.graph, context.budget);
  context.budget.countEvaluation();
  context.incumbent.insist(best);
  return "optimal";
}
