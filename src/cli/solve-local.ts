import { ANYONE } from "../access/keys.js";
import { DEFAULT_CEILINGS } from "../formats/ceilings.js";
import type { Query } from "../formats/query.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import { Closing } from "../jobs/closing.js";
import { DirectJobs } from "../jobs/direct.js";
import { createMetrics } from "../telemetry/metrics.js";
import { WorkerPool } from "../workers/pool.js";
import { availableCores } from "./cores.js";

/** Solves on a thread of this process, so that the main one is free for the terminal and for Ctrl-C. */
export async function* solveLocally(bytes: Uint8Array, query: Query, signal: AbortSignal): AsyncGenerator<Job> {
  // For a single job, a warm-up would take longer than it saves, and further threads start only if it asks for them.
  const options = {
    workers: availableCores(),
    threads: 1,
    warmUp: false,
    ceilings: DEFAULT_CEILINGS,
    onError: console.error,
  };
  const pool = await WorkerPool.start(options);
  try {
    const jobs = new DirectJobs({ pool, metrics: createMetrics(), closing: new Closing() });
    yield* jobs.stream({ kind: "body", bytes, query }, { caller: ANYONE, signal });
  } finally {
    await pool.close();
  }
}
