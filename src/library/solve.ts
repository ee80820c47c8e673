import { statusNames } from "../api/status-names.js";
import type { CallOptions } from "../client/client.js";
import { RoundsmanError } from "../client/error.js";
import { type Submission, toBody, toQuery } from "../client/submission.js";
import { ServiceError } from "../errors.js";
import type { Job } from "../gen/types/roundsman/v1/solver.js";

/** As the client's `solve`, on a thread of this process. */
export async function solve(submission: Submission, options: CallOptions = {}): Promise<Job> {
  let last: Job | undefined;
  for await (const job of solveStream(submission, options)) last = job;
  return last!;
}

/** As the client's `solveStream`, on a thread of this process. */
export async function* solveStream(submission: Submission, { signal }: CallOptions = {}): AsyncGenerator<Job> {
  const { body, fields } = toBody(submission);
  // Copy the bytes: they are transferred to the worker, which would empty the caller's own buffer.
  const bytes = new Uint8Array(await new Blob([body as string | Blob]).arrayBuffer());
  // Loaded here, so that a program which only calls a service does not pay for the solver.
  const { solveLocally } = await import("./local.js");
  signal?.throwIfAborted();
  const stop = new AbortController();
  const abort = () => stop.abort();
  signal?.addEventListener("abort", abort);
  try {
    for await (const job of solveLocally(bytes, toQuery(fields), stop.signal)) {
      signal?.throwIfAborted();
      yield job;
    }
    signal?.throwIfAborted();
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    throw new RoundsmanError({ ...error.fault, status: statusNames[error.fault.kind] }, { cause: error.cause });
  } finally {
    signal?.removeEventListener("abort", abort);
    abort();
  }
}
