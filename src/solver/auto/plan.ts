import { hasOrderRules } from "../../problem/relax.js";
import { solveConstrained } from "../constrained/solve-constrained.js";
import { firstTour } from "../construct/first-tour.js";
import type { Outcome, SearchContext } from "../core/context.js";
import { LARGEST_EXACT } from "../exact/dynamic-programming.js";
import { solveExactly } from "../exact/solve-exactly.js";
import { improve } from "./improve.js";

/** Up to this many nodes a proof usually takes milliseconds, so most of the work goes to it. */
const LARGEST_TO_PROVE = 30;
const PROVING_PACE = 5;
/** What such a proof may still take once the search has stalled: some tenths of a second. */
const WORK_TO_END_A_PROOF = 3e7;
/** Up to here a proof may end a job early, and is worth a little of a budget that the caller has set. */
const LARGEST_TO_TRY = 150;
const TRYING_PACE = 1 / 4;

export function auto(context: SearchContext): Outcome {
  const { graph, proof, endWhenStalled } = context;
  if (hasOrderRules(context.problem)) return solveConstrained(context);
  if (graph.size <= LARGEST_EXACT) return solveExactly(context);
  firstTour(context);
  if (graph.size <= LARGEST_TO_PROVE) proof.pursue(PROVING_PACE);
  else if (graph.size <= LARGEST_TO_TRY && !endWhenStalled) proof.pursue(TRYING_PACE);
  const outcome = improve(context);
  if (outcome === "stalled" && graph.size <= LARGEST_TO_PROVE) proof.persist(WORK_TO_END_A_PROOF);
  return outcome;
}
