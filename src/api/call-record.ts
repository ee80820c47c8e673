import { randomUUID } from "node:crypto";
import { asServiceError, type Fault } from "../errors.js";
import type { Telemetry } from "../telemetry/telemetry.js";

export const REQUEST_ID_HEADER = "x-request-id";
/** A caller's own id is kept if it is safe to repeat in a header and a log. */
const SAFE_REQUEST_ID = /^[\w.:/+=-]{1,128}$/;

/** Counts and logs one call, on either transport. */
export class CallRecord {
  readonly requestId: string;
  /** The route's pattern or the method's name, never the path that was sent. */
  route = "unmatched";
  jobId: string | undefined;
  /** The name of the caller's key, once that is checked. */
  caller: string | undefined;
  private readonly startedAt = performance.now();
  private failure: { readonly reason: string; readonly cause: unknown } | undefined;

  constructor(
    private readonly telemetry: Telemetry,
    private readonly transport: "http" | "grpc",
    callersId: unknown,
  ) {
    this.requestId = typeof callersId === "string" && SAFE_REQUEST_ID.test(callersId) ? callersId : randomUUID();
  }

  /**
   * Records an error for the log, and returns what to tell the caller. The message is not logged, since it may quote an
   * instance.
   */
  fail(error: unknown): Fault {
    const { fault, cause } = asServiceError(error);
    this.failure = { reason: fault.reason, cause };
    return fault;
  }

  /**
   * Sends each job state only after the previous write has finished, so that a stalled reader holds at most one
   * message.
   */
  async stream<Job extends { id: string }>(jobs: AsyncIterable<Job>, send: (job: Job) => Promise<void>): Promise<void> {
    const openStreams = this.telemetry.metrics.openStreams.labels({ transport: this.transport });
    openStreams.inc();
    try {
      for await (const job of jobs) {
        this.jobId = job.id;
        await send(job);
      }
    } finally {
      openStreams.dec();
    }
  }

  /** Routine calls, such as probes, are logged only at the level debug. */
  finish(status: string, routine = false): void {
    const { transport, route, requestId, jobId, failure } = this;
    const { metrics, log } = this.telemetry;
    const durationMs = Math.round((performance.now() - this.startedAt) * 100) / 100;
    metrics.requests.inc({ transport, route, status });
    metrics.requestDuration.observe({ transport, route, status }, durationMs / 1000);
    const caller = this.caller || undefined;
    const line = { requestId, caller, transport, route, status, durationMs, jobId, reason: failure?.reason };
    if (failure?.cause !== undefined) log.error({ ...line, err: failure.cause }, "call failed");
    else log[routine ? "debug" : "info"](line, "call ended");
  }
}
