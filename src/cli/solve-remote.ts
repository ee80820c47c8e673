import { RestClient } from "../client/rest.js";
import type { Query } from "../formats/query.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import { cancelled, hasEnded } from "../jobs/job.js";

/** Solves on a server, over REST. Aborting hangs up, and ends with the last tour that arrived. */
export async function* solveRemotely(
  server: string,
  body: Uint8Array<ArrayBuffer>,
  query: Query,
  signal: AbortSignal,
): AsyncGenerator<Job> {
  const path = `v1/solve?${new URLSearchParams(Object.fromEntries(query))}`;
  let latest: Job | undefined;
  try {
    for await (latest of new RestClient(server).events(path, { method: "POST", body, signal })) yield latest;
  } catch (error) {
    if (!signal.aborted) throw error;
    if (latest !== undefined && !hasEnded(latest)) yield cancelled(latest);
  }
}
