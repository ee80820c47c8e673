import { CandidateRefinement } from "../auto/candidate-refinement.js";
import { descendFirst } from "../auto/first-descent.js";
import { improveFirstTour } from "../auto/plan.js";
import { nearestCandidates } from "../candidates/nearest.js";
import { greedyTour } from "../construct/greedy.js";
import type { Outcome, SearchContext } from "../core/context.js";
import { Evolution } from "../eax/evolution.js";
import { ChainedLinKernighan, type ChainedSettings } from "../lk/chained.js";

// The parts of `auto`, each as an algorithm of its own. They need a first tour: see `fromFirstTour` in tuned.ts.

/** After this many kicks per node with no new best tour, more search is unlikely to pay. */
const KICKS_PER_NODE_UNTIL_STALLED = 30;
/** Units of work for branch and bound, per unit for the search that gives it tours to beat. */
const BRANCHING_PACE = 9;

export function clk(context: SearchContext, nearest: number, settings: ChainedSettings): Outcome {
  const { graph, budget, incumbent, endWhenStalled } = context;
  const candidates = nearestCandidates(graph, nearest, budget);
  incumbent.offerBuilt(greedyTour(graph, candidates.outgoing, budget));
  const chained = new ChainedLinKernighan(context, candidates, incumbent.order!, settings);
  chained.kickUntil(() => endWhenStalled && chained.kicksSinceBest > KICKS_PER_NODE_UNTIL_STALLED * graph.size);
  return budget.stopped ? "stopped" : "stalled";
}

/** A `population` of 0 is sized by the budget. */
export function eax(context: SearchContext, population: number): Outcome {
  const { candidates, descents } = descendFirst(context);
  const refinement = new CandidateRefinement(context, candidates, { descents, until: 1 });
  const evolution = new Evolution(context, refinement.byAlphaNearness(), 1);
  return population === 0 ? evolution.runGrowing(0) : evolution.runRepeatedly(population);
}

export function branchAndBound(context: SearchContext): Outcome {
  context.proof.interleave(BRANCHING_PACE, true);
  return improveFirstTour({ ...context, endWhenStalled: false });
}
