/**
 * Chained Lin-Kernighan (Applegate, Cook and Rohe 2003): descend to a local optimum, then again and again kick the tour
 * with a double bridge, descend from there, and keep the result if it is no worse.
 *
 * Between kicks the tour is a local optimum, and the incumbent has been offered it. A kick that made it worse is undone
 * from the tour's journal, in the time that it took to make.
 *
 * Departure: after many fruitless kicks, several are made at once and kept even if the tour is worse.
 */

import type { Candidates } from "../candidates/candidate-list.js";
import type { Search } from "../core/context.js";
import type { WorkingTour } from "../tour/working-tour.js";
import { Descent } from "./descent.js";
import { DoubleBridge } from "./double-bridge.js";

export interface ChainedSettings {
  /** The most 2-opt steps in one Lin-Kernighan move. */
  readonly depth: number;
  /** The longest random walk between the cuts of a kick. */
  readonly walk: number;
}

/** After this many fruitless kicks per node, the tour counts as stuck. */
const KICKS_PER_NODE_UNTIL_STUCK = 2;
const KICKS_WHEN_STUCK = 10;

export class ChainedLinKernighan {
  kicks = 0;
  kicksSinceBest = 0;
  private kicksSinceGain = 0;
  private readonly tour: WorkingTour;
  private readonly descent: Descent;
  private readonly bridge: DoubleBridge;

  /** Descends from `order` at once. */
  constructor(
    private readonly context: Search,
    candidates: Candidates,
    order: Int32Array,
    { depth, walk }: ChainedSettings,
  ) {
    this.descent = new Descent(context, candidates, order, depth);
    this.tour = this.descent.tour;
    this.bridge = new DoubleBridge(context, candidates.outgoing, this.tour, walk);
    this.descent.descend(context.incumbent);
  }

  kickUntil(isDone: () => boolean): void {
    while (!this.context.budget.stopped && !isDone()) this.kick();
    this.context.incumbent.flush();
  }

  private kick(): void {
    const { tour } = this;
    const { graph, budget, incumbent } = this.context;
    const before = tour.weight;
    const isStuck = this.kicksSinceGain++ > KICKS_PER_NODE_UNTIL_STUCK * graph.size;
    if (isStuck) incumbent.flush();
    tour.checkpoint();
    for (let left = isStuck ? KICKS_WHEN_STUCK : 1; left > 0; left--) this.bridge.kick(this.bridge.drawCentre());
    budget.countEvaluation();
    this.descent.repair(before);
    if (isStuck || tour.weight < before) this.kicksSinceGain = 0;
    else if (tour.weight > before) tour.rollBack();
    this.kicks++;
    this.kicksSinceBest = tour.weight < incumbent.weight ? 0 : this.kicksSinceBest + 1;
    incumbent.offer(tour, tour.weight);
  }
}
