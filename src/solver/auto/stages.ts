import type { Candidates } from "../candidates/candidate-list.js";
import { greedyTour } from "../construct/greedy.js";
import type { Multilevel } from "../construct/multilevel.js";
import type { Outcome, Search } from "../core/context.js";
import { Crossover } from "../eax/crossover.js";
import { Elite } from "../eax/elite.js";
import { Evolution } from "../eax/evolution.js";
import { individualOf } from "../eax/individual.js";
import { ChainedLinKernighan } from "../lk/chained.js";
import { Descent } from "../lk/descent.js";
import type { CandidateRefinement } from "./candidate-refinement.js";
import { type Allowance, FIRST_DEPTH } from "./first-descent.js";

/** While the tour is still poor, many Lin-Kernighan moves of medium depth gain more than a few deep ones. */
const MOVES = { medium: { depth: 8, walk: 100 }, deep: { depth: 15, walk: 100 } };
/** Each tour gets more kicks than the last, so their number grows with the root of the budget. */
const FRESH_TOURS = { descentsForFirst: 6, kicksPerNode: 0.02, most: 12, mostDirected: 2 };
const BRIEF_KICKS = { perNode: 0.03, least: 100 };
/** A smaller population gains less than kicks would in its time. */
const MIN_USEFUL_POPULATION = 8;
const SCOUT_POPULATION = { descentsPerIndividual: 30, most: 80 };

/** Crosses the best tour with new ones: a greedy tour has the better details, and multilevel ones join clusters better. */
export function mergeFreshTours(
  search: Search,
  candidates: Candidates,
  multilevel: Multilevel,
  { descents }: Allowance,
): void {
  const { graph, budget, random, incumbent } = search;
  const most = graph.directed ? FRESH_TOURS.mostDirected : FRESH_TOURS.most;
  const count = Math.min(most, Math.floor(Math.sqrt(descents / FRESH_TOURS.descentsForFirst)));
  if (count === 0) return;
  const best = individualOf(incumbent.order!, incumbent.weight);
  const elite = new Elite(best, new Crossover(graph, candidates.outgoing, random, budget, best), incumbent);
  for (let made = 0; made < count && !budget.stopped; made++) {
    const kicks = made * FRESH_TOURS.kicksPerNode * graph.size;
    const order = made === 0 ? greedyTour(graph, candidates.outgoing, budget) : multilevel.tour(kicks, random);
    const descent = new Descent(search, candidates, order, FIRST_DEPTH);
    descent.descend();
    elite.absorb(individualOf(descent.tour.toOrder(), descent.tour.weight));
  }
  incumbent.flush();
}

/** A few kicks mend the worst edges, long before a population has anything to offer. */
export function kickBriefly(search: Search, candidates: Candidates, allowance: Allowance): void {
  const { size } = search.graph;
  const least = Math.min(BRIEF_KICKS.least, size / 4);
  kick(search, candidates, allowance, "medium", Math.max(BRIEF_KICKS.perNode * size, least));
}

/** Chained Lin-Kernighan on the best tour, for whatever is left of the allowance. */
export function kickToTheEnd(search: Search, candidates: Candidates, allowance: Allowance, moves: Moves): Outcome {
  kick(search, candidates, allowance, moves, Infinity);
  return "stopped";
}

/** Ever larger populations, until too little budget is left for a useful one, or with no limit until they no longer pay. */
export function evolveWithEax(search: Search, candidates: Candidates, { until }: Allowance): Outcome {
  return new Evolution(search, candidates, until).runGrowing(MIN_USEFUL_POPULATION);
}

/**
 * On clustered instances, each way to choose candidates misses edges that another finds. So one small population runs
 * on the ascent's candidates, and one on those of another kind of ascent. The best tour keeps what they find.
 */
export function scoutOtherCandidates(search: Search, refinement: CandidateRefinement): void {
  const { graph, budget } = search;
  const { descents, until } = refinement.allowance;
  const { penalties } = graph;
  const size = Math.min(SCOUT_POPULATION.most, Math.round(descents / SCOUT_POPULATION.descentsPerIndividual));
  new Evolution(search, refinement.ascentCandidates, until).runOnce(size);
  new Evolution(search, refinement.byOtherAscent(), until).runOnce(size);
  graph.setPenalties(penalties, budget);
}

type Moves = keyof typeof MOVES;

function kick(search: Search, candidates: Candidates, { until }: Allowance, moves: Moves, mostKicks: number): void {
  const { budget, incumbent } = search;
  if (budget.hasReached(until)) return;
  const chained = new ChainedLinKernighan(search, candidates, incumbent.order!, MOVES[moves]);
  chained.kickUntil(() => chained.kicks >= mostKicks || budget.hasReached(until));
}
