import { shuttingDown } from "../errors.js";

/**
 * Aborts all open work when the service shuts down. `AbortSignal.any` is avoided, since on Node 20 it would leak every
 * signal that is linked to a long-lived one.
 */
export class Closing {
  begun = false;
  private readonly open = new Set<AbortController>();

  refuseIfBegun(): void {
    if (this.begun) throw shuttingDown();
  }

  /** Returns a signal that aborts with `signal`, at shutdown, or on `abort`. Call `release` when the work is over. */
  link(signal: AbortSignal): { signal: AbortSignal; abort: () => void; release: () => void } {
    const controller = new AbortController();
    const abort = () => controller.abort();
    if (signal.aborted || this.begun) abort();
    signal.addEventListener("abort", abort, { once: true });
    this.open.add(controller);
    const release = () => {
      signal.removeEventListener("abort", abort);
      this.open.delete(controller);
    };
    return { signal: controller.signal, abort, release };
  }

  begin(): void {
    this.begun = true;
    for (const controller of this.open) controller.abort();
  }
}
