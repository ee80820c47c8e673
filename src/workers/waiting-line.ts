import { FairQueue } from "../fair-queue.js";

/** The pace of a line is taken from this many of its latest starts. */
const PACE_STARTS = 64;

/** What a task that joined a line now could expect. */
export interface Outlook {
  /** The tasks that would start before it. */
  readonly ahead: number;
  /** How long the line has been waiting without a gap, and how many of its tasks have started in that time. */
  readonly ageMs: number;
  readonly started: number;
  readonly waitMs: number;
}

/** The tasks of one lane that wait for a worker. Callers take turns. It forgets its pace whenever it is empty. */
export class WaitingLine<Task> {
  private readonly tasks = new FairQueue<Task>();
  private formedAt = 0;
  /** When the line formed, and then when each task left it to start. Only the latest are kept. */
  private moves: number[] = [];

  get size(): number {
    return this.tasks.size;
  }

  add(caller: string, task: Task): void {
    if (this.size === 0) {
      this.formedAt = performance.now();
      this.moves = [this.formedAt];
    }
    this.tasks.add(caller, task);
  }

  delete(caller: string, task: Task): void {
    this.tasks.delete(caller, task);
  }

  take(): Task | undefined {
    if (this.moves.push(performance.now()) > PACE_STARTS + 1) this.moves.shift();
    return this.tasks.take();
  }

  outlookOf(caller: string): Outlook {
    if (this.size === 0) return { ahead: 0, ageMs: 0, started: 0, waitMs: 0 };
    const now = performance.now();
    const ahead = this.tasks.aheadOf(caller);
    const started = this.moves.length - 1;
    // Measured up to now, so that the expected wait grows while the line is stuck.
    const msPerStart = (now - this.moves[0]!) / Math.max(1, started);
    return { ahead, ageMs: now - this.formedAt, started, waitMs: (ahead + 1) * msPerStart };
  }
}
