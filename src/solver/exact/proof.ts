import { valueOverAllEdges } from "../bound/complete-graph.js";
import { ExactWeights } from "../bound/exact-weights.js";
import { Moats } from "../bound/moats.js";
import { OneTree } from "../bound/one-tree.js";
import { sparseEdges } from "../bound/sparse-edges.js";
import { type Schedule, SubgradientAscent } from "../bound/subgradient-ascent.js";
import { quickCandidates, withSecondNeighbours } from "../candidates/nearest.js";
import { Assignment } from "../construct/assignment.js";
import { Budget, type SearchHost, SearchStopped } from "../core/budget.js";
import type { Incumbent } from "../core/incumbent.js";
import type { Graph } from "../graph/graph.js";
import { BranchAndBound, tourOf, type UpperBound } from "./branch-and-bound.js";

/** Branch and bound lists every edge, and has no hope of ending on more nodes. */
export const MAX_BRANCHING_NODES = 1001;
/** A 1-tree needs two nodes besides its special node, and some choice of edges. */
const MIN_BOUND_NODES = 4;

/**
 * Each ascent runs on sparse edges, and is followed by a bound over all edges. The first are short, so that even a
 * short job has a bound. Moats come late, since a few steps with them do harm where there are no clusters.
 */
const ASCENTS: readonly (Schedule & { readonly usesMoats?: true })[] = [
  { steps: 0, firstStepSize: 1, lastStepSize: 1 },
  { steps: 10, firstStepSize: 1, lastStepSize: 0.2 },
  { steps: 50, firstStepSize: 1.2, lastStepSize: 0.1 },
  { steps: 50, firstStepSize: 1.2, lastStepSize: 0.1, usesMoats: true },
  { steps: 50, firstStepSize: 1.2, lastStepSize: 0.1, usesMoats: true },
  { steps: 100, firstStepSize: 1.2, lastStepSize: 0.05, usesMoats: true },
  { steps: 250, firstStepSize: 1.2, lastStepSize: 0.02, usesMoats: true },
  { steps: 500, firstStepSize: 1.2, lastStepSize: 0.01, usesMoats: true },
  { steps: 2000, firstStepSize: 1.2, lastStepSize: 0.003, usesMoats: true },
];
/** Until it has reported a bound, a proof may run this many times ahead of its pace. */
const FIRST_BOUND_SPEEDUP = 5;
const STEPS_PER_NODE_AT_MOST = 8;

/**
 * Raises the Held-Karp lower bound and then branches, taking turns with a search on the same thread. It stops the
 * search once the best tour is proven optimal. Turns go by counted work, not by the clock, so a seed repeats a run.
 */
export class Proof {
  isComplete = false;
  private readonly budget: Budget;
  private readonly steps = this.prove();
  /** The graph leaves out windows or precedences, so even its optimal tour only gives a lower bound. */
  private readonly isRelaxed: boolean;
  private reportsBounds: boolean;
  private hasReported = false;
  private hasRootBound = false;
  private isOver: boolean;
  /** The proof's work for each unit of the search's. */
  private pace = 0;
  private startsAtWork = 0;

  constructor(
    private readonly graph: Graph,
    private readonly incumbent: Incumbent,
    private readonly search: Budget,
    private readonly host: SearchHost,
    { wantsBound, isRelaxed }: { wantsBound: boolean; isRelaxed: boolean },
  ) {
    this.reportsBounds = wantsBound;
    this.isRelaxed = isRelaxed;
    this.budget = new Budget(host, Infinity);
    this.isOver = graph.size < MIN_BOUND_NODES;
    if (wantsBound) this.interleave(1 / 3);
  }

  /** From now on, does at least `pace` units of work for each unit that the search does. */
  interleave(pace: number, reportsBounds = false): void {
    this.reportsBounds ||= reportsBounds;
    if (pace <= this.pace) return;
    this.pace = pace;
    this.startsAtWork = this.search.work - this.budget.work / pace;
    const allowance = () => pace * (this.search.work - this.startsAtWork) * (this.owesBound ? FIRST_BOUND_SPEEDUP : 1);
    this.search.onTurn = () => this.advanceWhile(() => this.budget.work < allowance());
  }

  /** As `interleave`, once the search has done this much work. */
  interleaveAfter(work: number, pace: number): void {
    this.search.onTurn ??= () => this.search.work >= work && this.interleave(pace);
  }

  /** Goes on without the search, for up to this much more work. */
  runAlone(work: number): void {
    const end = this.budget.work + work;
    this.advanceWhile(() => this.budget.work < end);
  }

  /** Completes the ascents if the caller asked for a bound, unless the host has stopped the job. */
  finish(): void {
    if (this.reportsBounds && !this.search.isInterrupted)
      this.advanceWhile(() => !this.hasRootBound && this.budget.spend(0));
  }

  private get owesBound(): boolean {
    return this.reportsBounds && !this.hasReported;
  }

  private advanceWhile(isDue: () => boolean): void {
    try {
      while (!this.isOver && this.incumbent.order !== undefined && isDue()) this.isOver = this.steps.next().done!;
    } catch (error) {
      if (!(error instanceof SearchStopped)) throw error;
      this.isOver = true;
    }
    if (this.isComplete || this.budget.stopped) this.search.stopped = true;
  }

  private *prove(): Generator<void> {
    const { graph, budget } = this;
    const exact = new ExactWeights(graph, budget);
    const upperBound = new BestTour(exact, this.incumbent);
    const candidates = withSecondNeighbours(graph, quickCandidates(graph, budget), budget);
    const tree = new OneTree(graph, sparseEdges(graph, exact, candidates, this.incumbent.order!, budget), budget);
    const assignment = graph.directed && graph.isMatrix ? new Assignment(graph, budget) : undefined;
    if (assignment?.solve()) tree.penalties.set(assignment.penalties);
    const moats = new Moats(tree, budget);
    let bound = -Infinity;
    for (const schedule of ASCENTS) {
      if (schedule.steps > STEPS_PER_NODE_AT_MOST * graph.size || bound >= upperBound.cutoff) break;
      const ascent = new SubgradientAscent(tree, schedule.usesMoats ? moats : undefined);
      yield* ascent.climb(schedule, upperBound);
      if (ascent.foundTour) upperBound.offer(tourOf(tree));
      bound = yield* valueOverAllEdges(tree, exact, budget);
      this.report(exact, bound);
    }
    this.hasRootBound = true;

    if (bound < upperBound.cutoff && graph.size <= MAX_BRANCHING_NODES) {
      const branching = new BranchAndBound(tree, bound, exact, upperBound, budget);
      for (const _ of branching.explore()) {
        this.report(exact, Math.min(branching.leastWeight, upperBound.weight));
        yield;
      }
      bound = Infinity;
    }
    if (bound < upperBound.cutoff || upperBound.isCapped) return;
    if (this.isRelaxed) this.report(exact, upperBound.cutoff);
    else this.isComplete = true;
  }

  private report(exact: ExactWeights, weight: number): void {
    this.hasReported = true;
    if (this.reportsBounds && this.host.reportBound(exact.leastCost(weight))) this.budget.stopped = true;
  }
}

/** The lightest tour that the search has reported, by exact weights. */
class BestTour implements UpperBound {
  private seen: Int32Array | undefined;
  private lightest = { weight: Infinity, isCapped: true };

  constructor(
    private readonly exact: ExactWeights,
    private readonly incumbent: Incumbent,
  ) {}

  get weight(): number {
    if (this.seen !== this.incumbent.order) {
      this.seen = this.incumbent.order;
      const tour = this.exact.ofTour(this.seen!);
      if (tour.weight < this.lightest.weight) this.lightest = tour;
    }
    return this.lightest.weight;
  }

  get cutoff(): number {
    return this.exact.cutoffBelow(this.weight);
  }

  /**
   * The tour has an edge whose weight was capped, such as a forbidden one, so the lightest tour may not be the
   * cheapest.
   */
  get isCapped(): boolean {
    return this.lightest.isCapped;
  }

  offer(order: Int32Array): void {
    const tour = this.exact.ofTour(order);
    if (tour.weight >= this.weight) return;
    this.lightest = tour;
    this.incumbent.reportWithoutFlush(order);
  }
}
