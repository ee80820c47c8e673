/** What a search needs from the thread that runs it. The host alone knows the clock and the caller. */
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
  /** Runs `yardstick` once and times it. The quickest such run is the unit of the paper's normalized time. */
  time(yardstick: () => void): void;
}

/** Where a search's tours go. */
export type TourSink = Pick<SearchHost, "noteImprovement" | "report">;

/** Thrown when the budget ends in code that has no partial result to hand back, such as set-up. */
export class SearchStopped extends Error {}

/** The result of `work`, or undefined if the budget ended first. */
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
  /** Weights looked up. Only an algorithm that calls `startMeasuring` counts them. */
  distanceEvaluations = 0;
  stopped = false;
  /** The host stopped the search (time, a stall or a cancel), rather than a limit on evaluations or a target. */
  isInterrupted = false;
  /** Work up to the last poll. Unlike the clock, it repeats from run to run. */
  work = 0;
  /** Called at each poll, so that a proof can take turns with the search. The search may be in the middle of a move. */
  onTurn: (() => void) | undefined = undefined;
  /** Called at each poll, so that the threads of one job can exchange their counts. */
  onPoll: (() => void) | undefined = undefined;
  private unpolledWork = 0;

  constructor(
    private readonly host: Pick<SearchHost, "shouldStop" | "spentShare" | "time">,
    private readonly evaluationLimit: number,
  ) {}

  /** Turns on the paper's measures, normalized time and distance evaluations. The yardstick's lookups do not count. */
  startMeasuring(yardstick: () => void, timings: number): void {
    for (let i = 0; i < timings; i++) this.host.time(yardstick);
    this.distanceEvaluations = 0;
  }

  /**
   * From 0 to 1: of the evaluations where they are limited, so that a seed repeats a run, and otherwise of the time.
   */
  get spentShare(): number {
    return this.evaluationLimit < Infinity ? this.evaluations / this.evaluationLimit : this.host.spentShare();
  }

  /** Whether a stage that may use the budget up to `share` is over. With a share of 1, it runs until it is stopped. */
  hasReached(share: number): boolean {
    return this.stopped || (share < 1 && this.spentShare >= share);
  }

  countEvaluation(count = 1): void {
    this.evaluations += count;
    if (this.evaluations >= this.evaluationLimit) this.stopped = true;
  }

  /** Undoes a stop that the search itself asked for. */
  resume(): void {
    this.stopped = this.isInterrupted || this.evaluations >= this.evaluationLimit;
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

  /** A budget that draws on this one's work and time, for a smaller problem whose tours are not evaluations of this one. */
  withoutEvaluations(): Budget {
    const shouldStop = () => !this.spend(WORK_BETWEEN_POLLS);
    return new Budget({ shouldStop, spentShare: () => this.spentShare, time: () => {} }, Infinity);
  }

  /** Runs `work` with `onTurn` off, so that a proof never sees it half done. It can still be stopped. */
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
