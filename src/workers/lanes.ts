/**
 * A class of task, with its own queue for workers. `reading` is all work but a search: CreateJob's check, Evaluate,
 * GetStops and downloads. `direct` is Solve and SolveStream, `stored` is stored jobs, and `helping` is helper threads.
 */
export type Lane = "reading" | "direct" | "stored" | "helping";

/** The lanes with a caller waiting for the reply go first. */
const BY_PRIORITY: readonly Lane[] = ["reading", "direct", "stored"];

/**
 * Decides which tasks run. All lanes share `workers` threads, but each except `helping` may always run one task, even
 * beyond that number, so that no lane starves another. Helpers get only workers that nothing else wants.
 */
export class Lanes {
  private readonly running: Record<Lane, number> = { reading: 0, direct: 0, stored: 0, helping: 0 };
  private readonly waiting: Record<Lane, Set<() => void>> = {
    reading: new Set(),
    direct: new Set(),
    stored: new Set(),
    helping: new Set(),
  };
  /** One function for each running helper, which makes it give up its worker. */
  readonly recalls = new Set<() => void>();

  constructor(readonly workers: number) {}

  /** The most tasks that can run at once: one lane fills every worker, and the other two run one task each. */
  get mostAtOnce(): number {
    return this.workers + BY_PRIORITY.length - 1;
  }

  get busyWorkers(): number {
    return Math.min(this.workers, this.running.direct + this.running.stored + this.running.helping);
  }

  waitingIn(lane: Lane): number {
    return this.waiting[lane].size;
  }

  /** Resolves to true once the task may run, after which it must `leave`. Resolves to false if it is aborted first. */
  enter(lane: Lane, signal: AbortSignal): Promise<boolean> {
    return new Promise((resolve) => {
      if (signal.aborted) return resolve(false);
      const giveUp = () => {
        this.waiting[lane].delete(admit);
        resolve(false);
      };
      const admit = () => {
        signal.removeEventListener("abort", giveUp);
        resolve(true);
      };
      signal.addEventListener("abort", giveUp, { once: true });
      this.waiting[lane].add(admit);
      this.admitWaiting();
    });
  }

  leave(lane: Lane): void {
    this.running[lane]--;
    this.admitWaiting();
  }

  private admitWaiting(): void {
    const { running, waiting } = this;
    const others = () => running.reading + running.direct + running.stored;
    for (const lane of [...BY_PRIORITY, "helping"] as const) {
      for (const admit of waiting[lane]) {
        if ((running[lane] > 0 || lane === "helping") && others() + running.helping >= this.workers) break;
        waiting[lane].delete(admit);
        running[lane]++;
        admit();
      }
    }
    const wanted = BY_PRIORITY.reduce((sum, lane) => sum + waiting[lane].size, others());
    for (const recall of this.recalls) {
      if (wanted + this.recalls.size <= this.workers) break;
      this.recalls.delete(recall);
      recall();
    }
  }
}
