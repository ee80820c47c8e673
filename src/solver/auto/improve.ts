import type { Outcome, Search } from "../core/context.js";
import { deepen } from "./deepen.js";
import { descendFromGreedy } from "./first-descent.js";
import { sweepRegions } from "./regions/passes.js";

/** Beyond this many nodes, a population of whole tours takes too much memory, and more than linear time. */
const LARGEST_TO_EVOLVE = 150_000;
const DESCENTS_TO_SPLIT = 20;

/** Improves the incumbent's tour with whatever the budget can pay for. */
export function improve(search: Search): Outcome {
  const { graph, budget, team } = search;
  if (budget.stopped) return "stopped";
  const { near, share, descents } = descendFromGreedy(search);
  if (budget.stopped) return "stopped";
  if (graph.size <= LARGEST_TO_EVOLVE) return deepen(search, near, descents, 1);
  // Seams cost a little, which only a population or further threads win back.
  const splits = team !== undefined || descents >= DESCENTS_TO_SPLIT;
  return splits ? sweepRegions(search, near, share) : deepen(search, near, descents, 1);
}
