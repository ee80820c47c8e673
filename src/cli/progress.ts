import type { WriteStream } from "node:tty";
import type { Job } from "../gen/roundsman/v1/solver.js";

const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** One line that is redrawn as a job runs. It writes nothing unless the stream is a terminal. */
export class ProgressLine {
  private job: Job | undefined;
  private readonly startedAt = performance.now();
  private readonly timer: NodeJS.Timeout | undefined;

  constructor(private readonly stream: WriteStream) {
    if (stream.isTTY) this.timer = setInterval(() => this.draw(), REDRAW_MS);
  }

  show(job: Job): void {
    this.job = job;
  }

  clear(): void {
    clearInterval(this.timer);
    if (this.timer !== undefined) this.stream.write(CLEAR_LINE);
  }

  private draw(): void {
    const { job, stream } = this;
    const parts = [`${((performance.now() - this.startedAt) / 1000).toFixed(1)} s`];
    if (job?.tour === undefined) {
      parts.push("reading");
    } else {
      const cost = job.tour.cost.toLocaleString("en", { maximumFractionDigits: 3 });
      parts.push(`cost ${cost}${job.tour.feasible ? "" : " (not feasible)"}`);
      parts.push(`${job.stopCount.toLocaleString("en")} stops`, "Ctrl-C prints the best so far");
    }
    // A line that wraps could not be redrawn.
    stream.write(CLEAR_LINE + parts.join("  ·  ").slice(0, (stream.columns || 80) - 1));
  }
}
