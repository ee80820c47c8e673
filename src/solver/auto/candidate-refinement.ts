import { guide } from "../candidates/alpha.js";
import type { Candidates } from "../candidates/candidate-list.js";
import { quickCandidates, widened } from "../candidates/nearest.js";
import { Assignment } from "../construct/assignment.js";
import type { Search } from "../core/context.js";

const PLAIN_ASCENT = { steps: 60, firstStride: 1, lastStride: 0.1, byMoats: false };
const MOAT_ASCENT = { ...PLAIN_ASCENT, steps: 200, byMoats: true };
const ASCENT_SHARE = 0.05;
const NARROWEST = 6;
/** AlphaNearness-nearness is a weaker guide where the tree ignores direction. */
const NARROWEST_DIRECTED = 8;
/** A long search ends up short of the few edges that narrow lists lack. So lists grow by one at each of these. */
const DESCENTS_TO_WIDEN = [50, 150, 400, 1000];

/** Ways to better candidates. Each takes a small part of the budget that is left up to the share `until`. */
export class Refinement {
  /** The edges that an ascent works on. */
  readonly pool: Candidates;
  private readonly width: number;

  constructor(
    private readonly search: Search,
    near: Candidates,
    descents: number,
    private readonly until: number,
  ) {
    const { graph, budget } = search;
    const extra = DESCENTS_TO_WIDEN.filter((least) => descents >= least).length;
    this.pool = graph.directed ? (assigned(search) ?? near) : widened(graph, near, budget, extra);
    this.width = (graph.directed ? NARROWEST_DIRECTED : NARROWEST) + extra;
  }

  /** Candidates by alpha-nearness. It changes the graph's penalties. */
  byAlpha(ascent = PLAIN_ASCENT): Candidates {
    const { graph, budget, incumbent } = this.search;
    budget.spendOrThrow(0);
    const startedAt = budget.spentShare;
    const allowed = Math.max(ASCENT_SHARE * (this.until - startedAt), Number.EPSILON);
    const hurry = () => (budget.spentShare - startedAt) / allowed;
    return guide(graph, this.pool, incumbent.order!, { ...ascent, hurry, width: this.width }, budget);
  }

  /** As `byAlpha`, under penalties that move whole clusters. */
  byMoats(): Candidates {
    return this.byAlpha(MOAT_ASCENT);
  }
}

/** Offers the tour of the lightest assignment, and returns the candidates under its penalties. */
function assigned({ graph, budget, incumbent }: Search): Candidates | undefined {
  const assignment = new Assignment(graph, budget);
  if (!assignment.solve()) return undefined;
  incumbent.offerBuilt(graph.fixed.arrange(assignment.toTour()));
  graph.setPenalties(assignment.penalties, budget);
  return quickCandidates(graph, budget);
}
