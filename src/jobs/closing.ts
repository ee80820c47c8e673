import { shuttingDown } from "../errors.js";

/** Work that must stop when the service does. `AbortSignal.any` would keep each signal alive on Node 20. */
export class Closing {
  begun = false;
  private readonly open = new Set<AbortController>();

  refuseIfBegun(): void {
    if (this.begun) throw shuttingDown();
  }

  /** A signal that aborts with `signal`, at closing, or on `abort`. Call `release` when the work is over. */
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
