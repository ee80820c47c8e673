import { EventEmitter } from "node:events";
import { type Outlook, WaitingLine } from "./waiting-line.js";

/**
 * A class of task, with its own queue for workers. `reading` is all work but a search: CreateJob's check, Evaluate,
 * GetStops and downloads. `direct` is Solve and SolveStream, `stored` is stored jobs, and `helping` is helper threads.
 */
export type Lane = "reading" | "direct" | "stored" | "helping";

/** The lanes with a caller waiting for the reply go first. */
const BY_PRIORITY: readonly Lane[] = ["reading", "direct", "stored"];

/** The right to run one task. Leaving it a second time does nothing. */
export interface Seat {
  leave(): void;
}

/**
 * Decides which tasks run. All lanes share `workers` threads, but each except `helping` may always run one task, even
 * beyond that number, so that no lane starves another. Helpers get only workers that nothing else wants.
 */
export class Lanes extends EventEmitter<{ vacancy: [] }> {
  private readonly running: Record<Lane, number> = { reading: 0, direct: 0, stored: 0, helping: 0 };
  private readonly waiting: Record<Lane, WaitingLine<() => void>> = {
    reading: new WaitingLine(),
    direct: new WaitingLine(),
    stored: new WaitingLine(),
    helping: new WaitingLine(),
  };
  private readonly leftAt: Partial<Record<Lane, number>> = {};
  /** One function for each running helper, which makes it give up its worker. */
  readonly recalls = new Set<() => void>();

  constructor(readonly workers: number) {
    super();
  }

  /** The most tasks that can run at once: one lane fills every worker, and the other two run one task each. */
  get mostAtOnce(): number {
    return this.workers + BY_PRIORITY.length - 1;
  }

  get busyWorkers(): number {
    return Math.min(this.workers, this.running.direct + this.running.stored + this.running.helping);
  }

  /** Whether some worker is wanted by no task but a helper. */
  get hasIdleWorker(): boolean {
    return this.demand < this.workers;
  }

  waitingIn(lane: Lane): number {
    return this.waiting[lane].size;
  }

  /** The time since a task of the lane last gave up its worker. */
  msSinceLeft(lane: Lane): number {
    return performance.now() - (this.leftAt[lane] ?? -Infinity);
  }

  outlookIn(lane: Lane, caller: string): Outlook {
    return this.waiting[lane].outlookOf(caller);
  }

  /** Whether a task would start at once, or as soon as a helper has made way. `vacancy` tells when to ask again. */
  hasRoomIn(lane: Lane): boolean {
    return this.hasIdleWorker || this.running[lane] + this.waiting[lane].size === 0;
  }

  /** Resolves to a seat once the task may run, or to undefined if it is aborted first. */
  enter(lane: Lane, signal: AbortSignal, caller = ""): Promise<Seat | undefined> {
    return new Promise((resolve) => {
      if (signal.aborted) return resolve(undefined);
      const giveUp = () => {
        this.waiting[lane].delete(caller, admit);
        resolve(undefined);
        this.emit("vacancy");
      };
      const admit = () => {
        signal.removeEventListener("abort", giveUp);
        resolve(this.seatIn(lane));
      };
      signal.addEventListener("abort", giveUp, { once: true });
      this.waiting[lane].add(caller, admit);
      this.admitWaiting();
    });
  }

  private seatIn(lane: Lane): Seat {
    let isTaken = true;
    this.running[lane]++;
    const leave = () => {
      if (!isTaken) return;
      isTaken = false;
      this.running[lane]--;
      this.leftAt[lane] = performance.now();
      this.admitWaiting();
      this.emit("vacancy");
    };
    return { leave };
  }

  /**
   * The workers that tasks other than helpers have or wait for. Reading counts only beyond its own one task, and only
   * once it runs: it is mostly brief, and a stream of CreateJob calls would otherwise keep a worker from the searches.
   */
  private get demand(): number {
    return this.taken + this.waiting.direct.size + this.waiting.stored.size;
  }

  private get taken(): number {
    const { reading, direct, stored } = this.running;
    return Math.max(0, reading - 1) + direct + stored;
  }

  private mayStart(lane: Lane): boolean {
    const { running } = this;
    if (running[lane] === 0 && lane !== "helping") return true;
    if (lane !== "reading") return this.taken + running.helping < this.workers;
    // Further reading tasks leave a worker for the next stored job, or new jobs would crowd out those already taken.
    return this.taken + running.helping + Math.min(1, running.stored) + 1 < this.workers;
  }

  private admitWaiting(): void {
    for (const lane of [...BY_PRIORITY, "helping"] as const) {
      while (this.waiting[lane].size > 0 && this.mayStart(lane)) this.waiting[lane].take()!();
    }
    for (const recall of this.recalls) {
      if (this.demand + this.recalls.size <= this.workers) break;
      this.recalls.delete(recall);
      recall();
    }
  }
}
