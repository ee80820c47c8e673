import { alphaCandidates } from "../candidates/alpha.js";
import type { Candidates } from "../candidates/candidate-list.js";
import { quickCandidates, withSecondNeighbours } from "../candidates/nearest.js";
import { Assignment } from "../construct/assignment.js";
import type { Search } from "../core/context.js";
import { isNearlySymmetric } from "../graph/reduction.js";
import type { Allowance } from "./first-descent.js";

/** `share` is the most that an ascent may take of what is left of the allowance. */
const PLAIN_ASCENT = { steps: 60, firstStepSize: 1, lastStepSize: 0.1, usesMoats: false, share: 0.05 };
/** With two penalties for each node, an ascent needs more steps and bolder ones. */
const DIRECTED_ASCENT = { ...PLAIN_ASCENT, steps: 100, firstStepSize: 4, share: 0.12 };
/** Moats move the penalties of whole clusters together. In few steps, bold ones would overshoot. */
const SHORT_MOAT_ASCENT = { ...PLAIN_ASCENT, firstStepSize: 0.3, lastStepSize: 0.03, usesMoats: true };
const LONG_MOAT_ASCENT = { ...PLAIN_ASCENT, steps: 200, usesMoats: true };
/** Candidates per node. A 1-tree ignores direction, so its alpha values say less about a directed graph. */
const BASE_WIDTH = { undirected: 6, directed: 8 };
/** A long search ends up needing the few edges that short lists lack, so they grow by one at each of these budgets. */
const DESCENTS_TO_WIDEN = [50, 150, 400, 1000];

/** Makes better candidate lists from the quick ones of the first descent. */
export class CandidateRefinement {
  /**
   * The edges that the subgradient ascent runs on. In a plane, the quick lists with second neighbours added. For a
   * matrix with little symmetry, the nearest under the assignment's penalties. Otherwise the quick lists as they are.
   */
  readonly ascentCandidates: Candidates;
  private readonly width: number;

  constructor(
    private readonly search: Search,
    quick: Candidates,
    readonly allowance: Allowance,
    private readonly hasClusters = false,
  ) {
    const { graph, budget } = search;
    const extra = DESCENTS_TO_WIDEN.filter((least) => allowance.descents >= least).length;
    this.ascentCandidates =
      graph.directed && graph.isMatrix && !isNearlySymmetric(graph)
        ? (candidatesFromAssignment(search) ?? quick)
        : withSecondNeighbours(graph, quick, budget, extra);
    this.width = (graph.directed ? BASE_WIDTH.directed : BASE_WIDTH.undirected) + extra;
  }

  /** Replaces the graph's penalties, which outdates every earlier list. */
  byAlphaNearness(): Candidates {
    if (this.search.graph.directed) return this.after(DIRECTED_ASCENT);
    return this.after(this.hasClusters ? SHORT_MOAT_ASCENT : PLAIN_ASCENT);
  }

  /** As `byAlphaNearness`, but with moats where that has none, and with none where it has. */
  byOtherAscent(): Candidates {
    return this.after(this.hasClusters ? PLAIN_ASCENT : LONG_MOAT_ASCENT);
  }

  private after(ascent: typeof PLAIN_ASCENT): Candidates {
    const { graph, budget, incumbent } = this.search;
    budget.spendOrThrow(0);
    const startedAt = budget.spentShare;
    const allowed = Math.max(ascent.share * (this.allowance.until - startedAt), Number.EPSILON);
    const timeUsed = () => (budget.spentShare - startedAt) / allowed;
    return alphaCandidates(
      graph,
      this.ascentCandidates,
      incumbent.order!,
      { ...ascent, timeUsed, width: this.width },
      budget,
    );
  }
}

/** Solves the assignment relaxation, offers its patched tour, and takes its dual values as the graph's penalties. */
function candidatesFromAssignment({ graph, budget, incumbent }: Search): Candidates | undefined {
  const assignment = new Assignment(graph, budget);
  if (!assignment.solve()) return undefined;
  incumbent.offerBuilt(graph.fixed.arrange(assignment.toTour()));
  graph.setPenalties(assignment.penalties, budget);
  return quickCandidates(graph, budget);
}
