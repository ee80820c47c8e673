import { asServiceError, shuttingDown } from "../errors.js";
import type { Payload } from "../formats/payload.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import type { Metrics } from "../telemetry/metrics.js";
import type { WorkerPool } from "../workers/pool.js";
import type { SolveInput } from "../workers/protocol.js";
import type { Closing } from "./closing.js";
import { checkDownload, type Download, type WantedFile } from "./download.js";
import { newJob, summaryOf } from "./job.js";
import { Mailbox } from "./mailbox.js";
import { JobRun, verdictOn } from "./run.js";

export interface Call {
  /** Aborts when the caller hangs up. */
  readonly signal: AbortSignal;
  /** When the caller gives up, in milliseconds since 1970. */
  readonly deadline?: number | undefined;
}

/** Jobs that last as long as their call, and are never stored. */
export class DirectJobs {
  constructor(
    private readonly pool: WorkerPool,
    private readonly metrics: Metrics,
    private readonly closing: Closing,
  ) {}

  async solve(payload: Payload, call: Call, onChange?: (run: JobRun) => void): Promise<Job> {
    return (await this.run({ payload }, call, onChange)).job;
  }

  async solveToFile(payload: Payload, wanted: WantedFile, call: Call): Promise<Download> {
    const { job, file } = await this.run({ payload, format: wanted.format }, call);
    checkDownload(job, wanted);
    if (file === undefined) throw shuttingDown();
    return { job, file };
  }

  /** The first tour, better ones as fast as they are taken, and the end. */
  async *stream(payload: Payload, call: Call): AsyncGenerator<Job> {
    const mailbox = new Mailbox<Job>();
    const onChange = ({ job, wantsSummaries }: JobRun) => {
      if (job.tour !== undefined) mailbox.put(wantsSummaries ? summaryOf(job) : job);
    };
    this.solve(payload, call, onChange).then(
      (job) => {
        mailbox.put(job);
        mailbox.close();
      },
      (error: unknown) => mailbox.close(error),
    );
    yield* mailbox;
  }

  private async run(input: SolveInput, call: Call, onChange: (run: JobRun) => void = () => {}) {
    this.closing.refuseIfBegun();
    const { signal, release } = this.closing.link(call.signal);
    const run = new JobRun(newJob(), this.pool, this.metrics);
    try {
      let job = await run.run({ lane: "direct", input: { ...input, deadline: call.deadline }, signal, onChange });
      if (job.state === "CANCELLED" && !call.signal.aborted) {
        // Stopped by a shutdown: the caller still wants the tour.
        if (job.tour === undefined) throw shuttingDown();
        job = { ...job, state: verdictOn(job) };
      }
      this.metrics.endedJobs.inc({ lane: "direct", state: job.state });
      return { job, file: run.file };
    } catch (error) {
      if (asServiceError(error).fault.kind === "internal")
        this.metrics.endedJobs.inc({ lane: "direct", state: "FAILED" });
      throw error;
    } finally {
      release();
    }
  }
}
