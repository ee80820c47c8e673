import { guide } from "./bound/guide.js";
import { Assignment } from "./construct/assignment.js";
import type { Search } from "./context.js";
import { Evolution } from "./eax/evolution.js";
import type { Candidates } from "./graph/candidate-list.js";
import { quickCandidates, widened } from "./graph/candidates.js";

const PLAIN_ASCENT = { steps: 60, firstStride: 1, lastStride: 0.1, byMoats: false };
const MOAT_ASCENT = { ...PLAIN_ASCENT, steps: 200, byMoats: true };
const ASCENT_SHARE = 0.05;
const NARROWEST = 6;
/** Alpha-nearness is a weaker guide where the tree ignores direction. */
const NARROWEST_DIRECTED = 8;
/** A long search ends up short of the few legs that narrow lists lack. So lists grow by one at each of these. */
const DESCENTS_TO_WIDEN = [50, 150, 400, 1000];
/**
 * On clusters, each way to choose candidates misses legs that another finds. So where the budget allows, small
 * populations scout the two ways that are worse on average, and the best tour keeps what they find.
 */
const DESCENTS_TO_SCOUT = 250;
const DESCENTS_PER_SCOUT = 30;
const LARGEST_SCOUTING = 80;
/** Below this, the lists hold nearly every useful leg anyway. */
const SMALLEST_TO_SCOUT = 150;

/** Candidates by alpha-nearness. It takes a small part of the budget that is left up to the share `until`. */
export function refined(search: Search, near: Candidates, descents: number, until: number): Candidates {
  const { graph, budget, incumbent } = search;
  const extra = DESCENTS_TO_WIDEN.filter((least) => descents >= least).length;
  const pool = graph.directed ? (assigned(search) ?? near) : widened(graph, near, budget, extra);
  const width = (graph.directed ? NARROWEST_DIRECTED : NARROWEST) + extra;
  const guided = (ascent: typeof PLAIN_ASCENT) => {
    budget.spendOrThrow(0);
    const startedAt = budget.spentShare;
    const allowed = Math.max(ASCENT_SHARE * (until - startedAt), Number.EPSILON);
    const hurry = () => (budget.spentShare - startedAt) / allowed;
    return guide(graph, pool, incumbent.order!, { ...ascent, hurry, width }, budget);
  };
  if (descents >= DESCENTS_TO_SCOUT && graph.size >= SMALLEST_TO_SCOUT) {
    const { penalties } = graph;
    const members = Math.min(LARGEST_SCOUTING, Math.round(descents / DESCENTS_PER_SCOUT));
    new Evolution(search, pool, until).once(members);
    new Evolution(search, guided(MOAT_ASCENT), until).once(members);
    graph.penalise(penalties, budget);
  }
  return guided(PLAIN_ASCENT);
}

/** Offers the tour of the lightest assignment, and returns the candidates under its penalties. */
function assigned({ graph, budget, incumbent }: Search): Candidates | undefined {
  const assignment = new Assignment(graph, budget);
  if (!assignment.solve()) return undefined;
  incumbent.offerBuilt(graph.required.arrange(assignment.toTour()));
  graph.penalise(assignment.penalties, budget);
  return quickCandidates(graph, budget);
}
