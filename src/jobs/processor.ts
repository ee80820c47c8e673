import { asServiceError } from "../errors.js";
import type { Job, Trace_Point } from "../gen/roundsman/v1/solver.js";
import type { Telemetry } from "../telemetry/telemetry.js";
import type { WorkerPool } from "../workers/pool.js";
import type { SolveInput } from "../workers/protocol.js";
import type { JobBackend, JobProcessor } from "./backend.js";
import type { Closing } from "./closing.js";
import { hasEnded } from "./job.js";
import { Mailbox } from "./mailbox.js";
import { JobRun } from "./run.js";
import { extendTrace } from "./trace.js";

interface Parts {
  readonly backend: JobBackend;
  readonly pool: WorkerPool;
  readonly telemetry: Telemetry;
  readonly closing: Closing;
}

/** Runs stored jobs. Clients learn of a state from the backend alone, so each is saved before it is shown. */
export function createProcessor(parts: Parts): JobProcessor {
  return (id, cancel) =>
    processJob(parts, id, cancel).catch((error: unknown) => {
      parts.telemetry.log.error({ jobId: id, err: error }, "a job could not be saved");
    });
}

async function processJob(parts: Parts, id: string, cancel: AbortSignal): Promise<void> {
  const { backend, pool, telemetry, closing } = parts;
  const stored = await backend.get(id, false);
  if (stored === undefined || hasEnded(stored)) return;
  const bytes = await backend.getRequest(id);
  if (bytes === undefined) return;
  const trace = (await backend.getTrace(id)) ?? [];

  const run = new JobRun(stored, pool, telemetry.metrics);
  const states = new Mailbox<Job>();
  const { signal, abort, release } = closing.link(cancel);
  const input: SolveInput = {
    payload: { kind: "SolveRequest", bytes },
    resume: stored.tour && { order: Int32Array.from(stored.tour.order), spent: stored.effort! },
  };
  const searching = run
    .run({ lane: "stored", input, signal, onChange: () => states.put(run.job) })
    .then((job) => (job.state === "CANCELLED" && !cancel.aborted ? handedBack(job) : job))
    .catch((error: unknown) => failed(run.job, error, telemetry))
    .then((job) => {
      states.put(job);
      states.close();
    });
  try {
    await saveEach(parts, states, { revision: stored.revision, trace }, run);
  } finally {
    // Where saving ended first, the job is no longer this processor's, and its search is of no use.
    abort();
    await searching;
    release();
  }
}

/** Returns early if another writer changed the job, as a cancel does before it has begun. */
async function saveEach(
  { backend, telemetry }: Parts,
  states: AsyncIterable<Job>,
  saved: { revision: number; trace: Trace_Point[] },
  run: JobRun,
): Promise<void> {
  let { revision, trace } = saved;
  for await (const job of states) {
    trace = extendTrace(trace, run.takePoints());
    if (!(await backend.save({ ...job, revision: ++revision }, trace))) return;
    if (!hasEnded(job)) continue;
    telemetry.metrics.endedJobs.inc({ lane: "stored", state: job.state });
    telemetry.log.info({ jobId: job.id, state: job.state, stopReason: job.stopReason }, "job ended");
  }
}

/** A shutdown stopped it, so it waits for the next start. */
function handedBack(job: Job): Job {
  return { ...job, state: "QUEUED", stopReason: "STOP_REASON_UNSPECIFIED", endTime: undefined };
}

function failed(job: Job, error: unknown, { log }: Telemetry): Job {
  const { fault, cause } = asServiceError(error);
  log.error({ jobId: job.id, reason: fault.reason, err: cause }, "a job failed");
  return { ...job, state: "FAILED", error: fault.message, endTime: new Date() };
}
