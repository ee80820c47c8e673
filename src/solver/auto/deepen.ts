import type { Candidates } from "../candidates/candidate-list.js";
import type { Outcome, Search } from "../core/context.js";
import { Evolution } from "../eax/evolution.js";
import { ChainedLinKernighan, type ChainedSettings } from "../lk/chained.js";
import { Refinement } from "./candidate-refinement.js";

/** With fewer, better candidates would not earn back their time, and a population would be too small to beat kicks. */
const DESCENTS_TO_EVOLVE = 7;
const SMALLEST_USEFUL_POPULATION = 8;
/** A few kicks mend the worst edges, long before a population has anything to offer. */
const FIRST_KICKS = { perNode: 0.03, least: 100 };
/** With fewer, an ascent is so hurried that the neighbours in a triangulation are the better candidates. */
const DESCENTS_TO_ASCEND = 60;
/** While the tour is still poor, many shallow moves gain more than a few deep ones. */
const EARLY_CHAINING: ChainedSettings = { depth: 8, walk: 100 };
const LATE_CHAINING: ChainedSettings = { depth: 15, walk: 100 };
/**
 * On clusters, each way to choose candidates misses edges that another finds. So where the budget allows, small
 * populations scout the two ways that are worse on average, and the best tour keeps what they find.
 */
const DESCENTS_TO_SCOUT = 250;
const DESCENTS_PER_SCOUT = 30;
const LARGEST_SCOUTING = 80;
/** Below this, the lists hold nearly every useful edge anyway. */
const SMALLEST_TO_SCOUT = 150;

/** Goes on from a local optimum until the share `until` of the budget is spent, which is worth so many `descents`. */
export function deepen(search: Search, near: Candidates, descents: number, until: number): Outcome {
  const { graph, budget, incumbent } = search;
  const kick = (candidates: Candidates, chaining: ChainedSettings, mostKicks = Infinity) => {
    if (budget.hasReached(until)) return;
    const chained = new ChainedLinKernighan(search, candidates, incumbent.order!, chaining);
    chained.kickUntil(() => chained.kicks >= mostKicks || budget.hasReached(until));
  };
  if (descents < DESCENTS_TO_EVOLVE) {
    kick(near, EARLY_CHAINING);
    return "stopped";
  }
  const firstKicks = Math.max(FIRST_KICKS.perNode * graph.size, Math.min(FIRST_KICKS.least, graph.size / 4));
  // Further threads would stand idle meanwhile. One-way lists are too poor to kick on until they are refined.
  const kicksFirst = search.team === undefined;
  if (kicksFirst && !graph.directed) kick(near, EARLY_CHAINING, firstKicks);
  const candidates = refined(search, near, descents, until);
  if (kicksFirst && graph.directed) kick(candidates, EARLY_CHAINING, FIRST_KICKS.perNode * graph.size);
  if (new Evolution(search, candidates, until).grow(SMALLEST_USEFUL_POPULATION) === "stalled") return "stalled";
  kick(candidates, LATE_CHAINING);
  return "stopped";
}

function refined(search: Search, near: Candidates, descents: number, until: number): Candidates {
  const { graph, budget } = search;
  const refinement = new Refinement(search, near, descents, until);
  const isHurried = descents < DESCENTS_TO_ASCEND && search.team === undefined;
  if (isHurried && graph.isEuclidean2d && !graph.directed) return refinement.pool;
  if (descents >= DESCENTS_TO_SCOUT && graph.size >= SMALLEST_TO_SCOUT) {
    const { penalties } = graph;
    const members = Math.min(LARGEST_SCOUTING, Math.round(descents / DESCENTS_PER_SCOUT));
    new Evolution(search, refinement.pool, until).once(members);
    new Evolution(search, refinement.byMoats(), until).once(members);
    graph.setPenalties(penalties, budget);
  }
  return refinement.byAlpha();
}
