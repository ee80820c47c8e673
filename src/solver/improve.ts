import type { Outcome, Search } from "./context.js";
import { DESCENTS_TO_EVOLVE, deepen } from "./deepen.js";
import { sweepRegions } from "./regions/sweeps.js";
import { descendFromGreedy } from "./stages.js";

/** Beyond this many nodes, a population of whole tours takes too much memory, and more than linear time. */
const LARGEST_TO_EVOLVE = 150_000;

/**
 * Improves the incumbent's tour with whatever the budget can pay for. Budgets are measured in descents: the share
 * that the first one took, on this instance and this machine.
 */
export function improve(search: Search): Outcome {
  const { graph, budget, team } = search;
  if (budget.stopped) return "stopped";
  const startedAt = budget.spentShare;
  const near = descendFromGreedy(search);
  if (budget.stopped) return "stopped";
  const sharePerDescent = Math.max(budget.spentShare - startedAt, Number.EPSILON);
  const descents = (1 - budget.spentShare) / sharePerDescent;
  if (graph.size <= LARGEST_TO_EVOLVE) return deepen(search, near, descents, 1);
  // Seams cost a little, which only a population or further threads win back.
  const splits = team !== undefined || descents >= DESCENTS_TO_EVOLVE;
  return splits ? sweepRegions(search, near, sharePerDescent) : deepen(search, near, descents, 1);
}
