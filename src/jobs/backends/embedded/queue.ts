import { FairQueue } from "../../../fair-queue.js";
import type { JobProcessor } from "../backend.js";

interface Entry {
  readonly id: string;
  readonly owner: string;
}

/** The jobs that wait or run in this process. It lives in memory, and is rebuilt from the store at start-up. */
export class LocalQueue {
  private readonly waiting = new FairQueue<Entry>();
  private readonly unfinished: Entry[] = [];
  private readonly running = new Map<string, { readonly cancel: AbortController; readonly done: Promise<void> }>();
  private processor: JobProcessor | undefined;

  add(id: string, owner: string): void {
    this.waiting.add(owner, { id, owner });
    this.handOut();
  }

  cancel(id: string): void {
    this.running.get(id)?.cancel.abort();
  }

  start(processor: JobProcessor): void {
    this.processor = processor;
    processor.onVacancy(() => this.handOut());
    this.handOut();
  }

  async stop(): Promise<void> {
    this.processor = undefined;
    await Promise.all([...this.running.values()].map(({ done }) => done));
  }

  private handOut(): void {
    while (this.unfinished.length + this.waiting.size > 0 && this.processor?.vacancy() !== undefined) {
      const { id, owner } = this.unfinished.shift() ?? this.waiting.take()!;
      const cancel = new AbortController();
      const done = this.processor.run(id, cancel.signal).then((outcome) => {
        this.running.delete(id);
        if (outcome === "unfinished") this.unfinished.push({ id, owner });
        else if (outcome !== "done") setTimeout(() => this.add(id, owner), outcome.waitMs).unref();
        this.handOut();
      });
      this.running.set(id, { cancel, done });
    }
  }
}
