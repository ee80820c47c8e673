import { RoundsmanClient } from "../client/client.js";
import type { Query } from "../formats/read/query.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import { hasEnded } from "../job-state.js";
import { cancelled } from "../jobs/job.js";

/** Solves on a server, over REST. Aborting hangs up, and ends with the last tour that arrived. */
export async function* solveRemotely(
  server: string,
  body: Uint8Array<ArrayBuffer>,
  query: Query,
  signal: AbortSignal,
): AsyncGenerator<Job> {
  const client = new RoundsmanClient(server, { key: process.env.ROUNDSMAN_API_KEY });
  let latest: Job | undefined;
  try {
    for await (latest of client.solveStream({ ...Object.fromEntries(query), file: body }, { signal })) yield latest;
  } catch (error) {
    if (!signal.aborted) throw error;
    if (latest !== undefined && !hasEnded(latest)) yield cancelled(latest);
  }
}
