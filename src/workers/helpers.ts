import type { Briefing } from "../solver/parallel/team.js";
import type { Lanes } from "./lanes.js";
import { type HelpWanted, type RunOptions, TaskStopped, type Tasks } from "./protocol.js";

/** What helpers need of the worker pool. */
interface Pool {
  readonly lanes: Lanes;
  run(name: "assist", input: Tasks["assist"]["input"], options: RunOptions): Promise<unknown>;
}

/** Runs one job's helper threads. Each waits for an idle worker, and gives it up as soon as another task needs it. */
export class Helpers {
  private current: AbortController | undefined = undefined;

  constructor(
    private readonly pool: Pool,
    private readonly onError: (error: Error) => void,
  ) {}

  assign({ briefing, count }: HelpWanted): void {
    this.dismiss();
    if (briefing === undefined) return;
    this.current = new AbortController();
    for (let helper = 1; helper <= Math.min(count, this.pool.lanes.workers - 1); helper++) {
      // Each helper gets its own signal, since Node warns of a signal with more than ten listeners.
      this.help(briefing, helper, AbortSignal.any([this.current.signal])).catch(this.onError);
    }
  }

  dismiss(): void {
    this.current?.abort();
  }

  private async help(briefing: Briefing, helper: number, dismissal: AbortSignal): Promise<void> {
    const { recalls } = this.pool.lanes;
    for (let isDone = false; !isDone && !dismissal.aborted; ) {
      const stint = new AbortController();
      const recall = () => stint.abort();
      dismissal.addEventListener("abort", recall);
      const options = { lane: "helping", signal: stint.signal, onStart: () => recalls.add(recall) } as const;
      try {
        await this.pool.run("assist", { briefing, helper }, options);
      } catch (error) {
        if (!(error instanceof TaskStopped || dismissal.aborted)) throw error;
      } finally {
        recalls.delete(recall);
        dismissal.removeEventListener("abort", recall);
      }
      isDone = !stint.signal.aborted;
    }
  }
}
