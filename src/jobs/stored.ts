import { badField, quote, ServiceError, shuttingDown } from "../errors.js";
import type { Payload } from "../formats/payload.js";
import type { GetJobRequest, Job, ListJobsRequest, ListJobsResponse, Trace } from "../gen/roundsman/v1/solver.js";
import type { Metrics } from "../telemetry/metrics.js";
import type { Admission } from "../workers/protocol.js";
import type { JobBackend } from "./backend.js";
import type { Closing } from "./closing.js";
import { cancelled, hasEnded, isJobId, newJob, summaryOf } from "./job.js";
import { Mailbox } from "./mailbox.js";

const DEFAULT_PAGE_SIZE = 50;
const LARGEST_PAGE_SIZE = 1000;

/** What callers can do with stored jobs, on any backend. */
export class StoredJobs {
  constructor(
    private readonly backend: JobBackend,
    private readonly metrics: Metrics,
    private readonly closing: Closing,
  ) {}

  async create({ header, ...admission }: Admission): Promise<Job> {
    const job = { ...newJob(), ...header };
    const owner = await this.backend.create({ job, ...admission });
    if (owner.id === job.id) return job;
    if (owner.requestDigest === admission.requestDigest) return this.get({ id: owner.id, summary: false });
    const message = `this idempotency key belongs to job ${owner.id}, whose request was another`;
    throw new ServiceError({ kind: "alreadyExists", reason: "KEY_REUSED", field: "idempotencyKey", message });
  }

  get({ id, summary }: GetJobRequest): Promise<Job> {
    return found(id, () => this.backend.get(id, summary));
  }

  async request(id: string): Promise<Payload> {
    return { kind: "SolveRequest", bytes: await found(id, () => this.backend.getRequest(id)) };
  }

  async trace(id: string): Promise<Trace> {
    return { points: await found(id, () => this.backend.getTrace(id)) };
  }

  async list({ pageSize, pageToken, state }: ListJobsRequest): Promise<ListJobsResponse> {
    if (pageToken !== "" && !isJobId(pageToken)) {
      throw badField("pageToken", `pageToken must be the nextPageToken of an earlier reply, not ${quote(pageToken)}`);
    }
    if (state === "UNRECOGNIZED") throw badField("state", "state is no state of a job");
    const size = Math.min(pageSize || DEFAULT_PAGE_SIZE, LARGEST_PAGE_SIZE);
    // One more than asked for tells whether there is a next page.
    const jobs = await this.backend.list({
      size: size + 1,
      before: pageToken || undefined,
      state: state === "STATE_UNSPECIFIED" ? undefined : state,
    });
    return { jobs: jobs.slice(0, size), nextPageToken: jobs.length > size ? jobs[size - 1]!.id : "" };
  }

  /** The job as it is, then its newest state whenever the reader is ready, until it ends. */
  async *watch({ id, summary }: GetJobRequest, hangUp: AbortSignal): AsyncGenerator<Job> {
    this.closing.refuseIfBegun();
    if (!isJobId(id)) throw noSuchJob(id);
    const changes = new Mailbox<Job>();
    const { signal, release } = this.closing.link(hangUp);
    const stop = () => changes.close(hangUp.aborted ? undefined : shuttingDown());
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop);
    // Subscribed before reading, so that no change falls between the two.
    const unsubscribe = this.backend.subscribe(id, (job) => {
      if (job === undefined) changes.close(noSuchJob(id));
      else changes.put(summary ? summaryOf(job) : job);
    });
    try {
      const current = await this.get({ id, summary });
      yield current;
      if (hasEnded(current)) return;
      for await (const job of changes) {
        if (job.revision > current.revision) yield job;
        if (hasEnded(job)) return;
      }
    } finally {
      unsubscribe();
      release();
    }
  }

  async cancel(id: string, hangUp: AbortSignal): Promise<Job> {
    let latest: Job | undefined;
    for await (latest of this.watch({ id, summary: false }, hangUp)) {
      if (hasEnded(latest)) break;
      // No worker has a queued job, so it is ended from here. If one just took it, the save fails and it shows as RUNNING.
      if (
        latest.state === "QUEUED" &&
        (await this.backend.save({ ...cancelled(latest), revision: latest.revision + 1 }))
      ) {
        this.metrics.endedJobs.inc({ lane: "stored", state: "CANCELLED" });
      }
      await this.backend.requestCancel(id);
    }
    return latest!;
  }

  /** Stops the job first, so that its watchers see it end. */
  async delete(id: string, hangUp: AbortSignal): Promise<void> {
    await this.cancel(id, hangUp);
    if (!(await this.backend.delete(id))) throw noSuchJob(id);
  }
}

async function found<Value>(id: string, lookUp: () => Promise<Value | undefined>): Promise<Value> {
  const value = isJobId(id) ? await lookUp() : undefined;
  if (value === undefined) throw noSuchJob(id);
  return value;
}

function noSuchJob(id: string): ServiceError {
  return new ServiceError({ kind: "notFound", reason: "NO_SUCH_JOB", message: `there is no job ${quote(id)}` });
}
