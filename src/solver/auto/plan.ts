/**
 * The plan of `auto`: construct a tour, descend with Lin-Kernighan, then evolve with EAX if the budget allows.
 *
 * The budget is measured in descents: how many times it could pay for the first descent again, on this instance and
 * this machine. The thresholds were tuned with the `peers` benchmark.
 */

import { hasOrderRules } from "../../problem/relax.js";
import type { Candidates } from "../candidates/candidate-list.js";
import { solveConstrained } from "../constrained/solve-constrained.js";
import { constructFirstTour } from "../construct/first-tour.js";
import type { Multilevel } from "../construct/multilevel.js";
import type { Outcome, Search, SearchContext } from "../core/context.js";
import { MAX_DP_NODES } from "../exact/dynamic-programming.js";
import { solveExactly } from "../exact/solve-exactly.js";
import { CandidateRefinement } from "./candidate-refinement.js";
import { type Allowance, descendFirst } from "./first-descent.js";
import { optimiseByRegions } from "./regions/passes.js";
import { evolveWithEax, kickBriefly, kickToTheEnd, mergeFreshTours, scoutOtherCandidates } from "./stages.js";

/** Up to here branch and bound usually ends in milliseconds, so it gets five sixths of the work. */
const EASY_PROOF = { maxNodes: 30, pace: 5, workAfterStalling: 3e7 };
/**
 * Up to here a proof may still end a job early, which is worth a fifth of a budget that the caller has set. It waits for
 * about a tenth of a second's work, by when the search mostly has the best tour.
 */
const POSSIBLE_PROOF = { maxNodes: 150, pace: 1 / 4, fromWork: 1e7 };
/** Beyond this size a population of whole tours takes too much memory, and more than linear time. */
const MAX_POPULATION_NODES = 150_000;
/** Regions lose a little at their borders, which only EAX inside them or helper threads win back. */
const MIN_DESCENTS_FOR_REGIONS = 20;
/** Below this, better candidates would not repay their time, and a population would be too small to beat kicks. */
const MIN_DESCENTS_FOR_EAX = 7;
/**
 * Below this the subgradient ascent cannot converge, and Delaunay neighbours beat its alpha values as candidates. Between
 * clusters they are poorer, so there it pays sooner.
 */
const MIN_DESCENTS_FOR_ALPHA = { even: 60, clustered: 25 };
/** Trying other candidates pays on a long budget, and only where one list cannot hold nearly every useful edge. */
const SCOUTING = { minDescents: 400, minNodes: 150 };
/** A job with no limit plans for no more than this, though it may take longer. */
const MOST_DESCENTS_UNLIMITED = 100;

export function auto(context: SearchContext): Outcome {
  if (!hasOrderRules(context.problem)) return solvePlain(context);
  return context.rules.tryPlain(() => solvePlain(context)) ?? solveConstrained(context);
}

function solvePlain(context: SearchContext): Outcome {
  const { graph, proof, endWhenStalled } = context;
  if (graph.size <= MAX_DP_NODES) return solveExactly(context);
  constructFirstTour(context);
  if (graph.size <= EASY_PROOF.maxNodes) proof.interleave(EASY_PROOF.pace);
  else if (graph.size <= POSSIBLE_PROOF.maxNodes && !endWhenStalled)
    proof.interleaveAfter(POSSIBLE_PROOF.fromWork, POSSIBLE_PROOF.pace);
  const outcome = improveFirstTour(context);
  if (outcome === "stalled" && graph.size <= EASY_PROOF.maxNodes) proof.runAlone(EASY_PROOF.workAfterStalling);
  return outcome;
}

export function improveFirstTour(search: Search): Outcome {
  const { graph, budget, team, endWhenStalled } = search;
  if (budget.stopped) return "stopped";
  const { candidates, multilevel, share, descents } = descendFirst(search);
  if (budget.stopped) return "stopped";
  const planned = endWhenStalled ? Math.min(descents, MOST_DESCENTS_UNLIMITED) : descents;
  return graph.size > MAX_POPULATION_NODES && (team !== undefined || descents >= MIN_DESCENTS_FOR_REGIONS)
    ? optimiseByRegions(search, candidates, share, improveLocalOptimum)
    : improveLocalOptimum(search, candidates, { descents: planned, until: 1 }, multilevel);
}

/** Runs on the whole graph, or on each region of a very large one. Only a graph with clusters has a `multilevel`. */
export function improveLocalOptimum(
  search: Search,
  quick: Candidates,
  allowance: Allowance,
  multilevel?: Multilevel,
): Outcome {
  const { graph } = search;
  const { descents } = allowance;
  if (multilevel !== undefined) mergeFreshTours(search, quick, multilevel, allowance);
  if (descents < MIN_DESCENTS_FOR_EAX) return kickToTheEnd(search, quick, allowance, "medium");

  // Early kicks would leave helper threads idle, and gain little on one-way costs.
  const isAlone = search.team === undefined;
  if (isAlone && !graph.directed) kickBriefly(search, quick, allowance);
  const refinement = new CandidateRefinement(search, quick, allowance, multilevel !== undefined);
  const isLong = descents >= SCOUTING.minDescents && graph.size >= SCOUTING.minNodes;
  if (isLong && !graph.directed) scoutOtherCandidates(search, refinement);
  const minDescents = multilevel === undefined ? MIN_DESCENTS_FOR_ALPHA.even : MIN_DESCENTS_FOR_ALPHA.clustered;
  const skipsAlpha = isAlone && descents < minDescents && graph.isSurface && !graph.directed;
  const candidates = skipsAlpha ? refinement.ascentCandidates : refinement.byAlphaNearness();

  if (evolveWithEax(search, candidates, allowance) === "stalled") return "stalled";
  return kickToTheEnd(search, candidates, allowance, "deep");
}
