import type { Outcome, Search } from "./context.js";
import { Evolution } from "./eax/evolution.js";
import type { Candidates } from "./graph/candidate-list.js";
import { ChainedSearch, type ChainedSettings } from "./lk/chained.js";
import { refined } from "./refine.js";

/** With fewer, better candidates would not earn back their time. */
const DESCENTS_TO_REFINE = 4;
/** With fewer, a population would be too small to beat kicks. */
export const DESCENTS_TO_EVOLVE = 10;
const SMALLEST_USEFUL_POPULATION = 8;
/** A few kicks mend the worst legs, long before a population has anything to offer. */
const FIRST_KICKS_PER_NODE = 0.03;
const CHAINING: ChainedSettings = { depth: 15, walk: 100 };

/** Goes on from a local optimum until the share `until` of the budget is spent, which is worth so many `descents`. */
export function deepen(search: Search, near: Candidates, descents: number, until: number): Outcome {
  const { graph, budget, incumbent } = search;
  const candidates = descents < DESCENTS_TO_REFINE ? near : refined(search, near, descents, until);
  const kick = (mostKicks: number) => {
    if (budget.hasReached(until)) return;
    const chained = new ChainedSearch(search, candidates, incumbent.order!, CHAINING);
    chained.kickUntil(() => chained.kicks >= mostKicks || budget.hasReached(until));
  };
  if (descents >= DESCENTS_TO_EVOLVE) {
    kick(FIRST_KICKS_PER_NODE * graph.size);
    if (new Evolution(search, candidates, until).grow(SMALLEST_USEFUL_POPULATION) === "stalled") return "stalled";
  }
  kick(Infinity);
  return "stopped";
}
