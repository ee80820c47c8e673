import { alphaCandidates } from "../candidates/alpha.js";
import type { Candidates } from "../candidates/candidate-list.js";
import { quickCandidates, withSecondNeighbours } from "../candidates/nearest.js";
import { Assignment } from "../construct/assignment.js";
import type { Search } from "../core/context.js";
import type { Allowance } from "./first-descent.js";

const PLAIN_ASCENT = { steps: 60, firstStepSize: 1, lastStepSize: 0.1, usesMoats: false };
const MOAT_ASCENT = { ...PLAIN_ASCENT, steps: 200, usesMoats: true };
/** One ascent may take this share of what is left of the allowance. */
const ASCENT_SHARE = 0.05;
/** Candidates per node. A 1-tree ignores direction, so its alpha values say less about a directed graph. */
const BASE_WIDTH = { undirected: 6, directed: 8 };
/** A long search ends up needing the few edges that short lists lack, so they grow by one at each of these budgets. */
const DESCENTS_TO_WIDEN = [50, 150, 400, 1000];

/** Makes better candidate lists from the quick ones of the first descent. */
export class CandidateRefinement {
  /**
   * The edges that the subgradient ascent runs on. In a plane, the quick lists with second neighbours added. For an
   * asymmetric matrix, the nearest under the assignment's penalties. Otherwise the quick lists as they are.
   */
  readonly ascentCandidates: Candidates;
  private readonly width: number;

  constructor(
    private readonly search: Search,
    quick: Candidates,
    readonly allowance: Allowance,
  ) {
    const { graph, budget } = search;
    const extra = DESCENTS_TO_WIDEN.filter((least) => allowance.descents >= least).length;
    this.ascentCandidates =
      graph.directed && graph.isMatrix
        ? (candidatesFromAssignment(search) ?? quick)
        : withSecondNeighbours(graph, quick, budget, extra);
    this.width = (graph.directed ? BASE_WIDTH.directed : BASE_WIDTH.undirected) + extra;
  }

  /** Replaces the graph's penalties, which outdates every earlier list. */
  byAlphaNearness(ascent = PLAIN_ASCENT): Candidates {
    const { graph, budget, incumbent } = this.search;
    budget.spendOrThrow(0);
    const startedAt = budget.spentShare;
    const allowed = Math.max(ASCENT_SHARE * (this.allowance.until - startedAt), Number.EPSILON);
    const timeUsed = () => (budget.spentShare - startedAt) / allowed;
    return alphaCandidates(
      graph,
      this.ascentCandidates,
      incumbent.order!,
      { ...ascent, timeUsed, width: this.width },
      budget,
    );
  }

  /** As `byAlphaNearness`, after an ascent that moves the penalties of whole clusters together. */
  byAlphaNearnessWithMoats(): Candidates {
    return this.byAlphaNearness(MOAT_ASCENT);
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
