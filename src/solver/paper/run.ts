/**
 * The algorithms of "the paper": Wu, Weise and Chiong, "Local Search for the Traveling Salesman Problem: A Comparative
 * Study" (2015). They are here to be compared, so they follow it even where `auto` knows better.
 *
 * The paper measures work in function evaluations (FE: a tour built or a move made) and distance evaluations (DE: a
 * weight looked up). Every algorithm in this folder counts both through a Run.
 */

import { type Budget, SearchStopped } from "../core/budget.js";
import type { SearchContext } from "../core/context.js";
import type { Random } from "../core/random.js";
import { BoxTree } from "../geometry/box-tree.js";
import type { Graph } from "../graph/graph.js";
import type { WorkingTour } from "../tour/working-tour.js";
import { SortedNeighbours } from "./near/sorted-neighbours.js";

/** A tour that keeps the fixed edges. Nothing changes it once it is made. */
export interface Solution {
  readonly order: Int32Array;
  readonly weight: number;
}

/** Makes the next tour of a first population. */
export type Start = () => Solution;
export type LocalSearch = (solution: Solution) => Solution;

/** With no limit set, a run ends after PATIENCE times the work that found its best tour, plus a fixed amount. */
const PATIENCE = 3;
const LEAST_WORK_UNTIL_STALLED = 3e7;

/** One run of an algorithm. Any call that counts may throw SearchStopped, so the algorithms' loops need no test. */
export class Run {
  readonly graph: Graph;
  readonly random: Random;
  readonly budget: Budget;
  private tree: BoxTree | undefined = undefined;
  private lists: SortedNeighbours | undefined = undefined;
  private workAtBest = 0;
  private tracedWeight = Infinity;
  /** A tour is reported at once if it gains this share. Reporting every gain would take linear time for each. */
  private readonly traceStep: number;

  constructor(private readonly context: SearchContext) {
    this.graph = context.graph;
    this.random = context.random;
    this.budget = context.budget;
    this.traceStep = Math.max(0.01, 4e-6 * this.graph.size);
  }

  get boxes(): BoxTree {
    this.tree ??= new BoxTree(this.graph, this.budget);
    return this.tree;
  }

  get neighbours(): SortedNeighbours {
    this.lists ??= new SortedNeighbours(this);
    return this.lists;
  }

  get isStalled(): boolean {
    return (
      this.context.endWhenStalled && this.budget.work > (1 + PATIENCE) * this.workAtBest + LEAST_WORK_UNTIL_STALLED
    );
  }

  /** One DE. */
  distance(from: number, to: number): number {
    this.budget.distanceEvaluations++;
    return this.graph.weight(from, to);
  }

  /** Counts DEs that a hot loop made on the graph itself. */
  lookedUp(count: number): void {
    this.budget.distanceEvaluations += count;
    this.budget.spendOrThrow(count);
  }

  /** One FE: a new tour, with any fixed edges that it lacks put back. Pass its weight if that is known. */
  built(nodes: Int32Array, knownWeight?: number): Solution {
    const order = this.graph.fixed.arrange(nodes);
    const isKnown = knownWeight !== undefined && order === nodes;
    const weight = isKnown ? knownWeight : this.graph.tourWeight(order);
    if (!isKnown) this.budget.distanceEvaluations += order.length;
    this.evaluated({ toOrder: () => order }, weight);
    this.budget.spendOrThrow(order.length);
    return { order, weight };
  }

  /** One FE: a move on `tour`. Call `settled` before the tour gets worse or is dropped. */
  moved(tour: WorkingTour): void {
    this.evaluated(tour, tour.weight);
  }

  /** Reports the tour if it is the best so far, and returns a copy of it. */
  settled(tour: WorkingTour): Solution {
    this.context.incumbent.flush();
    return { order: tour.toOrder(), weight: tour.weight };
  }

  private evaluated(tour: Pick<WorkingTour, "toOrder">, weight: number): void {
    const { incumbent, budget } = this.context;
    budget.countEvaluation();
    if (weight < incumbent.weight) this.workAtBest = budget.work;
    incumbent.offer(tour, weight);
    if (weight < this.tracedWeight - this.traceStep * Math.abs(weight)) {
      this.tracedWeight = weight;
      incumbent.flush();
    }
    if (budget.stopped) throw new SearchStopped();
  }
}
