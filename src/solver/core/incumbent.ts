import type { Graph } from "../graph/graph.js";
import type { Budget, TourSink } from "./budget.js";

export interface TourSource {
  /** The nodes in visiting order. The incumbent keeps this array, so the source must not change it afterwards. */
  toOrder(): Int32Array;
}

/** For a search on a part of the problem, whose tours are of no use to the host. */
export const UNREPORTED: TourSink = { noteImprovement: () => {}, report: () => false };

/** Reporting takes linear time, so reports are at least this much work per node apart. */
const WORK_PER_NODE_BETWEEN_REPORTS = 60;

/** The best tour of a search. It is copied out for the host only now and then, so that an improvement costs O(1). */
export class Incumbent {
  weight = Infinity;
  /** The lightest tour that has been reported. */
  order: Int32Array | undefined = undefined;
  private unreported: TourSource | undefined = undefined;
  private nextReportAtWork = 0;
  private readonly targetWeight: number;

  constructor(
    private readonly graph: Graph,
    private readonly budget: Budget,
    private readonly host: TourSink,
    targetCost: number | undefined,
  ) {
    this.targetWeight = targetCost === undefined ? -Infinity : graph.heaviestTourCosting(targetCost);
  }

  /**
   * Call this between moves, whether or not `tour` has improved. An improved tour is not copied until a later offer or
   * flush, so it must not get heavier before then.
   */
  offer(tour: TourSource, weight: number): void {
    if (weight < this.weight) {
      this.weight = weight;
      this.unreported = tour;
      this.host.noteImprovement();
    }
    if (this.budget.work >= this.nextReportAtWork || weight <= this.targetWeight) this.flush();
  }

  /** Offers a tour that was just built, and counts it. Returns its weight. */
  offerBuilt(order: Int32Array): number {
    const weight = this.graph.tourWeight(order);
    this.budget.countEvaluation();
    this.offer({ toOrder: () => order }, weight);
    this.flush();
    return weight;
  }

  /** Reports a tour even if it is no lighter. Weights are rounded, so the host may still find it cheaper. */
  flushAndReport(order: Int32Array): void {
    this.flush();
    this.reportWithoutFlush(order);
  }

  /** As `flushAndReport`, but does not read the search's own tour, which may be in the middle of a move. */
  reportWithoutFlush(order: Int32Array): void {
    const weight = this.graph.tourWeight(order);
    if (weight < this.weight) {
      this.weight = weight;
      this.order = order;
      this.unreported = undefined;
    }
    this.host.noteImprovement();
    this.report(order);
  }

  /** Reports an improvement that is still waiting. Call this before letting its tour get worse. */
  flush(): void {
    const tour = this.unreported;
    this.unreported = undefined;
    if (tour === undefined) return;
    this.order = tour.toOrder();
    this.report(this.order);
  }

  private report(order: Int32Array): void {
    if (this.host.report(this.graph.toStops(order))) this.budget.stopped = true;
    this.nextReportAtWork = this.budget.work + WORK_PER_NODE_BETWEEN_REPORTS * this.graph.size;
  }
}
