import type { Candidates } from "../candidates/candidate-list.js";
import type { Incumbent } from "../core/incumbent.js";
import type { Tools } from "../core/tools.js";
import { WorkingTour } from "../tour/working-tour.js";
import { LinKernighan } from "./lin-kernighan.js";
import type { MoveSearch } from "./move-search.js";
import { Or3opt } from "./or-3opt.js";

/** Lin-Kernighan local search on one tour, with the moves that suit its graph. Don't-look bits say where to search. */
export class Descent {
  readonly tour: WorkingTour;
  private readonly moves: MoveSearch;

  constructor(
    private readonly tools: Tools,
    candidates: Candidates,
    order: Int32Array,
    depth: number,
  ) {
    const { graph, budget } = tools;
    this.tour = new WorkingTour(graph, order);
    this.moves = graph.directed
      ? new Or3opt(graph, candidates, this.tour, budget, Math.ceil(depth / 2))
      : new LinKernighan(graph, candidates.outgoing, this.tour, budget, depth);
  }

  /** Descends to a local optimum: tries every node, and again each one whose edges change. */
  descend(incumbent?: Incumbent): void {
    const { tour, moves } = this;
    const { graph, budget } = this.tools;
    for (let node = 0; node < graph.size; node++) tour.active.push(node);
    while (tour.active.length > 0 && !budget.stopped) {
      if (moves.improveAt(tour.active.pop())) budget.countEvaluation();
      incumbent?.offer(tour, tour.weight);
    }
  }

  /** Descends after a kick, from just the nodes that it touched. */
  repair(weightBeforeKick: number): void {
    const { tour, moves } = this;
    const { budget } = this.tools;
    // Back at the old weight, the kick was almost surely undone, and looking further would find nothing.
    while (tour.active.length > 0 && tour.weight !== weightBeforeKick && !budget.stopped) {
      if (moves.improveAt(tour.active.pop())) budget.countEvaluation();
    }
    tour.active.skipAll();
  }
}
