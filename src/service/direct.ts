import type { Gate } from "../access/gate.js";
import { asServiceError, shuttingDown } from "../errors.js";
import type { Payload } from "../formats/read/payload.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import type { Call } from "../jobs/call.js";
import type { Closing } from "../jobs/closing.js";
import { newJob, summaryOf } from "../jobs/job.js";
import { Mailbox } from "../jobs/mailbox.js";
import { JobRun, verdictOn } from "../jobs/run.js";
import type { Metrics } from "../telemetry/metrics.js";
import type { WorkerPool } from "../workers/pool.js";
import type { SolveInput } from "../workers/protocol.js";
import { checkDownload, type Download, type WantedFile } from "./download.js";

interface Parts {
  readonly pool: WorkerPool;
  readonly metrics: Metrics;
  readonly closing: Closing;
  /** Without these, as in the library, no quota applies, and a call waits for as long as it takes. */
  readonly gate?: Gate;
  readonly checkWait?: (call: Call) => void;
}

/** Jobs that last as long as their call, and are never stored. */
export class DirectJobs {
  constructor(private readonly parts: Parts) {}

  async solve(payload: Payload, call: Call, onChange?: (run: JobRun) => void): Promise<Job> {
    return (await this.run({ payload }, call, onChange)).job;
  }

  async solveToFile(payload: Payload, wanted: WantedFile, call: Call): Promise<Download> {
    const { job, file } = await this.run({ payload, format: wanted.format }, call);
    checkDownload(job, wanted);
    if (file === undefined) throw shuttingDown();
    return { job, file };
  }

  /** Yields the first tour, then better ones as fast as the reader takes them, then the ended job. */
  async *stream(payload: Payload, call: Call): AsyncGenerator<Job> {
    const stream = this.parts.gate?.streams.claim(call.caller, 1);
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
    try {
      yield* mailbox;
    } finally {
      stream?.release();
    }
  }

  private async run(input: SolveInput, call: Call, listener?: (run: JobRun) => void) {
    const { pool, metrics, closing, gate, checkWait } = this.parts;
    const { caller, deadline } = call;
    closing.refuseIfBegun();
    checkWait?.(call);
    const claim = gate?.solves.claim(caller, 1);
    const { signal, release } = closing.link(call.signal);
    const run = new JobRun(newJob(), pool, metrics);
    const onChange = () => {
      call.inFlight?.release();
      listener?.(run);
    };
    try {
      let job = await run.run({ lane: "direct", caller, input: { ...input, deadline }, signal, onChange });
      if (job.state === "CANCELLED" && !call.signal.aborted) {
        // Stopped by a shutdown: the caller still wants the tour.
        if (job.tour === undefined) throw shuttingDown();
        job = { ...job, state: verdictOn(job) };
      }
      metrics.endedJobs.inc({ lane: "direct", state: job.state });
      return { job, file: run.file };
    } catch (error) {
      if (asServiceError(error).fault.kind === "internal") metrics.endedJobs.inc({ lane: "direct", state: "FAILED" });
      throw error;
    } finally {
      claim?.release();
      release();
    }
  }
}
