import type { Effort, Job_StopReason, Trace_Point } from "../gen/roundsman/v1/solver.js";
import { gapOf, isBetter, type PricedTour, priceTour } from "../problem/price.js";
import { leastObjective } from "../problem/relax.js";
import { explainSkipped } from "../problem/skipped.js";
import type { CheckedRequest } from "../request/check.js";
import { Budget, type SearchHost } from "../solver/core/budget.js";
import type { Outcome } from "../solver/core/context.js";
import type { Bounded, Ending, Improved, SolveInput } from "./protocol.js";

const SHORTEST_POST_INTERVAL_MS = 50;
/** A long tour is costly to send, store and encode, so it is posted less often. */
const POST_INTERVAL_MS_PER_STOP = 1 / 400;
const SHORTEST_UNIT_MS = 0.001;

export interface Supervision {
  /** This and `stopAt` are on the clock of `performance.now()`. */
  readonly startedAt: number;
  readonly stopAt: number;
  readonly resume: SolveInput["resume"];
  isCancelled(): boolean;
  post(progress: Improved | Bounded): void;
}

/** Enforces a search's limits, prices each tour that it reports, and posts the improvements at a limited rate. */
export class Supervisor implements SearchHost {
  readonly budget: Budget;
  private best: { readonly tour: PricedTour; readonly foundAt: Effort } | undefined = undefined;
  private unposted: Trace_Point[] = [];
  private lowerBound: number | undefined = undefined;
  private postedBound: number | undefined = undefined;
  private nextPostAt = 0;
  private readonly resumedAt: number;
  private improvedAt: number;
  private evaluationsAtImprovement = 0;
  private distancesAtImprovement = 0;
  /** The unit of normalized time. Only algorithms that call `time` have one. */
  private unitMs: number | undefined = undefined;
  private stopReason: Job_StopReason | undefined = undefined;

  constructor(
    private readonly request: CheckedRequest,
    private readonly supervision: Supervision,
  ) {
    const { startedAt, resume } = supervision;
    this.budget = new Budget(this, (request.limits.evaluations ?? Infinity) - (resume?.spent.evaluations ?? 0));
    this.resumedAt = startedAt + (resume?.spent.elapsedMs ?? 0);
    this.improvedAt = this.resumedAt;
    // Clients have already seen the tour that a job resumes from, so only a better one is posted.
    if (resume !== undefined) this.best = { tour: priceTour(request.problem, resume.order), foundAt: resume.spent };
  }

  get bestTour(): PricedTour | undefined {
    return this.best?.tour;
  }

  shouldStop(): boolean {
    const now = performance.now();
    if (this.supervision.isCancelled()) {
      this.stopReason ??= "INTERRUPTED";
    } else if (this.best !== undefined) {
      if (now >= this.supervision.stopAt) this.stopReason ??= "TIME_LIMIT";
      else if (now - this.improvedAt >= (this.request.limits.stallMs ?? Infinity)) this.stopReason ??= "STALLED";
      else if (now >= this.nextPostAt) this.post(now);
    }
    return this.stopReason !== undefined;
  }

  spentShare(): number {
    return (performance.now() - this.resumedAt) / Math.max(this.supervision.stopAt - this.resumedAt, SHORTEST_UNIT_MS);
  }

  noteImprovement(): void {
    this.improvedAt = performance.now();
    this.evaluationsAtImprovement = this.budget.evaluations;
    this.distancesAtImprovement = this.budget.distanceEvaluations;
  }

  time(yardstick: () => void): void {
    const startedAt = performance.now();
    yardstick();
    this.unitMs = Math.min(this.unitMs ?? Infinity, Math.max(performance.now() - startedAt, SHORTEST_UNIT_MS));
  }

  report(order: Int32Array): boolean {
    const tour = priceTour(this.request.problem, order);
    const isFirst = this.best === undefined;
    if (this.best !== undefined && !isBetter(tour, this.best.tour)) return this.meetsTarget();
    const foundAt = this.effortAt(this.improvedAt, this.evaluationsAtImprovement, this.distancesAtImprovement);
    const feasible = tour.violations.length === 0;
    this.best = { tour, foundAt };
    this.unposted.push({
      cost: tour.cost,
      finishTime: tour.finishTime,
      objectiveValue: tour.objective,
      feasible,
      effort: foundAt,
    });
    if (isFirst) this.post(performance.now());
    return this.meetsTarget();
  }

  reportBound(cost: number): boolean {
    this.lowerBound = Math.max(leastObjective(this.request.problem, cost), this.lowerBound ?? -Infinity);
    return this.meetsTarget();
  }

  finish(outcome: Outcome): Ending {
    const effort = this.effortAt(performance.now());
    return {
      stopReason: this.reasonFor(outcome),
      effort,
      last: this.explainBest(effort) ?? this.takeUnposted(effort),
      lowerBound: this.lowerBound,
    };
  }

  private explainBest(effort: Effort): Improved | undefined {
    if (this.best === undefined || this.best.tour.skipped.length === 0) return undefined;
    const skipped = explainSkipped(this.request.problem, this.best.tour, () => {});
    return { kind: "improved", ...this.best, skipped, effort, points: this.unposted };
  }

  private meetsTarget(): boolean {
    const { targetCost = -Infinity, targetGap = -Infinity } = this.request.limits;
    const tour = this.best?.tour;
    if (tour === undefined || tour.violations.length > 0) return false;
    if (tour.objective > targetCost && (gapOf(tour.objective, this.lowerBound) ?? Infinity) > targetGap) return false;
    this.stopReason ??= "TARGET_REACHED";
    return true;
  }

  private reasonFor(outcome: Outcome): Job_StopReason {
    if (outcome === "stalled") return "STALLED";
    if (outcome === "exhausted") return "EXHAUSTED";
    // If even the best order breaks a rule, no feasible tour exists, and the job must not say OPTIMAL.
    if (outcome === "optimal") return this.best?.tour.violations.length === 0 ? "OPTIMAL" : "EXHAUSTED";
    return this.stopReason ?? "EVALUATION_LIMIT";
  }

  private post(now: number): void {
    const improved = this.takeUnposted(this.effortAt(now));
    const lowerBound = this.lowerBound === this.postedBound ? undefined : this.lowerBound;
    if (improved === undefined && lowerBound === undefined) return;
    if (improved !== undefined) this.supervision.post(improved);
    if (lowerBound !== undefined) this.supervision.post({ kind: "bounded", lowerBound });
    this.postedBound = this.lowerBound;
    this.nextPostAt = now + Math.max(SHORTEST_POST_INTERVAL_MS, POST_INTERVAL_MS_PER_STOP * this.request.problem.size);
  }

  private takeUnposted(effort: Effort): Improved | undefined {
    if (this.best === undefined || this.unposted.length === 0) return undefined;
    const points = this.unposted;
    this.unposted = [];
    return { kind: "improved", ...this.best, effort, points };
  }

  private effortAt(
    time: number,
    evaluations = this.budget.evaluations,
    distances = this.budget.distanceEvaluations,
  ): Effort {
    const { startedAt, resume } = this.supervision;
    const spent = resume?.spent;
    const elapsedMs = Math.round((time - startedAt) * 1000) / 1000;
    const effort = { elapsedMs, evaluations: (spent?.evaluations ?? 0) + evaluations };
    if (this.unitMs === undefined) return effort;
    const distanceEvaluations = (spent?.distanceEvaluations ?? 0) + distances;
    return { ...effort, normalizedTime: elapsedMs / this.unitMs, distanceEvaluations };
  }
}
