import type { Gate } from "../access/gate.js";
import { asServiceError, shuttingDown } from "../errors.js";
import { encodeTour } from "../formats/proto/tour-in-turns.js";
import type { Payload } from "../formats/read/payload.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import type { Call } from "../jobs/call.js";
import type { Closing } from "../jobs/closing.js";
import { newJob, summaryOf } from "../jobs/job.js";
import { Mailbox } from "../jobs/mailbox.js";
import { JobRun, type RunParts, verdictOn } from "../jobs/run.js";
import type { SolveInput } from "../workers/protocol.js";
import { checkDownload, type Download, type WantedFile } from "./download.js";
import { explainStop } from "./reader.js";

interface Parts extends RunParts {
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
    const { format } = wanted;
    const { job, file, payload: unwritten } = await this.run({ payload, format }, call);
    const tour = checkDownload(job, wanted);
    if (file !== undefined) return { job, file };
    if (unwritten === undefined || call.signal.aborted) throw shuttingDown();
    const input = { payload: unwritten, tour: await encodeTour(tour), format };
    const writing = this.parts.pool.run("write", input, { lane: "reading", caller: call.caller, signal: call.signal });
    return { job, file: await writing.catch(explainStop) };
  }

  /** Yields the progress of a road table, the first tour, then better ones as fast as the reader takes them, then the ended job. */
  async *stream(payload: Payload, call: Call): AsyncGenerator<Job> {
    const stream = this.parts.gate?.streams.claim(call.caller, 1);
    const mailbox = new Mailbox<Job>();
    const onChange = ({ job, wantsSummaries }: JobRun) => {
      if (job.tour !== undefined || job.roadsProgress !== undefined) mailbox.put(wantsSummaries ? summaryOf(job) : job);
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
    const { metrics, closing, gate, checkWait } = this.parts;
    const { caller, deadline } = call;
    closing.refuseIfBegun();
    checkWait?.(call);
    const claim = gate?.solves.claim(caller, 1);
    const { signal, release } = closing.link(call.signal);
    const run = new JobRun(newJob(), this.parts);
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
      return { job, file: run.file, payload: run.payload };
    } catch (error) {
      if (asServiceError(error).fault.kind === "internal") metrics.endedJobs.inc({ lane: "direct", state: "FAILED" });
      throw error;
    } finally {
      claim?.release();
      release();
    }
  }
}
