/** The side of a search that knows the clock and the caller. */
export interface SearchHost {
  /** Polled every few tens of microseconds of work. */
  shouldStop(): boolean;
  /** The best tour has just improved, though it may be reported later. */
  noteImprovement(): void;
  /** Takes the last tour noted, as an order of stops, and keeps the array. Returns true if it meets the target. */
  report(order: Int32Array): boolean;
  /** Takes a cost that no feasible tour is below. Returns true if that meets the target. */
  reportBound(cost: number): boolean;
  /** How much of its time the search has used, from 0 to 1. */
  spentShare(): number;
  /** Runs `yardstick` once, and times it. The quickest such run is the unit of normalized time. */
  time(yardstick: () => void): void;
}

/** Where a search's tours go. */
export type TourSink = Pick<SearchHost, "noteImprovement" | "report">;

/** Unwinds set-up code that has nothing to hand back when it is stopped half-way. */
export class SearchStopped extends Error {}

export function unlessStopped<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof SearchStopped) return undefined;
    throw error;
  }
}

const WORK_BETWEEN_POLLS = 4096;

/** Counts what a search spends, and says when it must stop. A unit of work is about one edge looked at. */
export class Budget {
  /** Tours built or changed. */
  evaluations = 0;
  /** EdgeList looked up. Only an algorithm that calls `startMeasuring` counts them. */
  distanceEvaluations = 0;
  stopped = false;
  /** It was the host that stopped it, rather than a limit on evaluations or a target. */
  isInterrupted = false;
  /** Work up to the last poll. Unlike the clock, it repeats from run to run. */
  work = 0;
  /** Lets other work take turns with the search, which may be in the middle of a move. */
  onTurn: (() => void) | undefined = undefined;
  /** Keeps the threads of one job in step. */
  onPoll: (() => void) | undefined = undefined;
  private unpolledWork = 0;

  constructor(
    private readonly host: Pick<SearchHost, "shouldStop" | "spentShare" | "time">,
    private readonly evaluationLimit: number,
  ) {}

  /** Has the host report normalized time and distance evaluations too. The yardstick's own lookups do not count. */
  startMeasuring(yardstick: () => void, timings: number): void {
    for (let i = 0; i < timings; i++) this.host.time(yardstick);
    this.distanceEvaluations = 0;
  }

  /** From 0 to 1, for a search to size its stages by. A limit on evaluations keeps the clock out of it. */
  get spentShare(): number {
    return this.evaluationLimit < Infinity ? this.evaluations / this.evaluationLimit : this.host.spentShare();
  }

  /** Whether a stage that may use the budget up to `share` is over. Only the host ends the last one. */
  hasReached(share: number): boolean {
    return this.stopped || (share < 1 && this.spentShare >= share);
  }

  countEvaluation(count = 1): void {
    this.evaluations += count;
    if (this.evaluations >= this.evaluationLimit) this.stopped = true;
  }

  /** Returns false once the search must stop. */
  spend(work: number): boolean {
    this.unpolledWork += work;
    if (this.unpolledWork >= WORK_BETWEEN_POLLS) this.poll();
    return !this.stopped;
  }

  spendOrThrow(work: number): void {
    if (!this.spend(work)) throw new SearchStopped();
  }

  /** For work that no other may see half done. It can still be stopped. */
  withoutTurns(work: () => void): void {
    const { onTurn } = this;
    this.onTurn = undefined;
    work();
    this.onTurn = onTurn;
  }

  private poll(): void {
    this.work += this.unpolledWork;
    this.unpolledWork = 0;
    this.onPoll?.();
    this.isInterrupted = this.host.shouldStop();
    if (this.isInterrupted) this.stopped = true;
    else this.onTurn?.();
  }
}
