/** The side of a search that knows the clock and the caller. */
export interface SearchHost {
  /** Polled every few tens of microseconds of work. */
  shouldStop(): boolean;
  /** The best tour has just improved, though it may be reported later. */
  noteImprovement(): void;
  /** Takes the last tour noted, as an order of stops, and keeps the array. Returns true if it meets the target. */
  report(order: Int32Array): boolean;
  /** Runs `yardstick` once, and times it. The quickest such run is the unit of normalized time. */
  time(yardstick: () => void): void;
}

/** Unwinds set-up code that has nothing to hand back when it is stopped half-way. */
export class SearchStopped extends Error {}

const WORK_BETWEEN_POLLS = 4096;

/** Counts what a search spends, and says when it must stop. A unit of work is about one leg looked at. */
export class Budget {
  /** Tours built or changed. */
  evaluations = 0;
  /** Legs looked up. Only an algorithm that calls `startMeasuring` counts them. */
  distanceEvaluations = 0;
  stopped = false;
  /** Work up to the last poll. Unlike the clock, it repeats from run to run. */
  work = 0;
  private unpolledWork = 0;

  constructor(
    private readonly host: Pick<SearchHost, "shouldStop" | "time">,
    private readonly evaluationLimit: number,
  ) {}

  /** Has the host report normalized time and distance evaluations too. The yardstick's own lookups do not count. */
  startMeasuring(yardstick: () => void, timings: number): void {
    for (let i = 0; i < timings; i++) this.host.time(yardstick);
    this.distanceEvaluations = 0;
  }

  countEvaluation(): void {
    if (++this.evaluations >= this.evaluationLimit) this.stopped = true;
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

  private poll(): void {
    this.work += this.unpolledWork;
    this.unpolledWork = 0;
    if (this.host.shouldStop()) this.stopped = true;
  }
}
