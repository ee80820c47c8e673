import { ANYONE } from "../access/keys.js";
import type { Query } from "../formats/read/query.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import { Closing } from "../jobs/closing.js";
import { DEFAULT_CEILINGS } from "../request/ceilings.js";
import { DirectJobs } from "../service/direct.js";
import { createMetrics } from "../telemetry/metrics.js";
import { availableCores } from "../workers/cores.js";
import { WorkerPool } from "../workers/pool.js";

/** Shared by all calls. An idle pool does not keep the process alive. */
let started: Promise<DirectJobs> | undefined;

async function start(): Promise<DirectJobs> {
  // For a single job, a warm-up costs more than it saves. Start one thread now, and the others on demand.
  const options = { workers: availableCores(), threads: 1, warmUp: false, ceilings: DEFAULT_CEILINGS };
  const pool = await WorkerPool.start({ ...options, onError: console.error });
  return new DirectJobs({ pool, metrics: createMetrics(), closing: new Closing() });
}

/**
 * Solves on a worker thread of this process, which may take over the buffer of `bytes`. Aborting ends the job with its
 * best tour.
 */
export async function* solveLocally(bytes: Uint8Array, query: Query, signal: AbortSignal): AsyncGenerator<Job> {
  started ??= start();
  yield* (await started).stream({ kind: "body", bytes, query }, { caller: ANYONE, signal });
}
