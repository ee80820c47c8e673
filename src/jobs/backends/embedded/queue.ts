import type { JobProcessor } from "../backend.js";

/** The ids of jobs that wait or run in this process. It lives in memory, and is rebuilt from the store at start-up. */
export class LocalQueue {
  private readonly waiting = new Set<string>();
  private readonly running = new Map<string, { readonly cancel: AbortController; readonly done: Promise<void> }>();
  private consumer: { readonly concurrency: number; readonly processor: JobProcessor } | undefined;

  add(id: string): void {
    this.waiting.add(id);
    this.handOut();
  }

  cancel(id: string): void {
    this.running.get(id)?.cancel.abort();
  }

  start(concurrency: number, processor: JobProcessor): void {
    this.consumer = { concurrency, processor };
    this.handOut();
  }

  async stop(): Promise<void> {
    this.consumer = undefined;
    await Promise.all([...this.running.values()].map(({ done }) => done));
  }

  private handOut(): void {
    for (const id of this.waiting) {
      if (this.consumer === undefined || this.running.size >= this.consumer.concurrency) return;
      this.waiting.delete(id);
      const cancel = new AbortController();
      const done = this.consumer.processor(id, cancel.signal).then((outcome) => {
        this.running.delete(id);
        if (outcome === "unfinished") this.waiting.add(id);
        this.handOut();
      });
      this.running.set(id, { cancel, done });
    }
  }
}
