import { guide } from "./bound/guide.js";
import { Assignment } from "./construct/assignment.js";
import { greedyTour } from "./construct/greedy.js";
import type { Search } from "./context.js";
import { Evolution } from "./eax/evolution.js";
import type { Candidates } from "./graph/candidate-list.js";
import { quickCandidates, widened } from "./graph/candidates.js";
import { discountUnavoidable } from "./graph/reduce.js";
import { Descent } from "./lk/descent.js";

/** Shallow moves take most of the gain in a fraction of the time. */
const FIRST_DEPTH = 3;
const ASCENT = { steps: 60, firstStride: 1, lastStride: 0.1 };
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

export interface FirstDescent {
  readonly near: Candidates;
  /** What it took of the budget. That is the unit by which later stages are sized, on this instance and machine. */
  readonly share: number;
  /** How many more like it the budget could pay for. */
  readonly descents: number;
}

/** The quickest way to a tour within a few percent. */
export function descendFromGreedy(search: Search): FirstDescent {
  const { graph, budget, incumbent } = search;
  const startedAt = budget.spentShare;
  if (graph.directed) discountUnavoidable(graph, budget);
  const candidates = quickCandidates(graph, budget);
  incumbent.offerBuilt(greedyTour(graph, candidates.outgoing, budget));
  new Descent(search, candidates, incumbent.order!, FIRST_DEPTH).descend(incumbent);
  incumbent.flush();
  const share = Math.max(budget.spentShare - startedAt, Number.EPSILON);
  return { near: candidates, share, descents: (1 - budget.spentShare) / share };
}

/** Candidates by alpha-nearness. It takes a small part of the budget that is left up to the share `until`. */
export function refined(search: Search, near: Candidates, descents: number, until: number): Candidates {
  const { graph, budget, incumbent } = search;
  const extra = DESCENTS_TO_WIDEN.filter((least) => descents >= least).length;
  const pool = graph.directed ? (assigned(search) ?? near) : widened(graph, near, budget, extra);
  const width = (graph.directed ? NARROWEST_DIRECTED : NARROWEST) + extra;
  const guided = (byMoats: boolean) => {
    const startedAt = budget.spentShare;
    const allowed = Math.max(ASCENT_SHARE * (until - startedAt), Number.EPSILON);
    const hurry = () => (budget.spentShare - startedAt) / allowed;
    return guide(graph, pool, incumbent.order!, { ...ASCENT, hurry, width, byMoats }, budget);
  };
  if (descents >= DESCENTS_TO_SCOUT && graph.size >= SMALLEST_TO_SCOUT) {
    const { penalties } = graph;
    const members = Math.min(LARGEST_SCOUTING, Math.round(descents / DESCENTS_PER_SCOUT));
    new Evolution(search, pool, until).once(members);
    new Evolution(search, guided(true), until).once(members);
    graph.penalise(penalties, budget);
  }
  return guided(false);
}

/** Offers the tour of the lightest assignment, and returns the candidates under its penalties. */
function assigned({ graph, budget, incumbent }: Search): Candidates | undefined {
  const assignment = new Assignment(graph, budget);
  if (!assignment.solve()) return undefined;
  incumbent.offerBuilt(graph.required.arrange(assignment.toTour()));
  graph.penalise(assignment.penalties, budget);
  return quickCandidates(graph, budget);
}
