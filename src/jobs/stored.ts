import type { Quota } from "../access/quota.js";
import { badField, isStoreFull, quote, shuttingDown } from "../errors.js";
import type { Payload } from "../formats/read/payload.js";
import type { GetJobRequest, Job, ListJobsRequest, ListJobsResponse, Trace } from "../gen/roundsman/v1/solver.js";
import { hasEnded } from "../job-state.js";
import type { Metrics } from "../telemetry/metrics.js";
import type { JobBackend, JobStore } from "./backends/backend.js";
import { type Call, SMALL_REPLY_BYTES } from "./call.js";
import type { Closing } from "./closing.js";
import { Feeds, noSuchJob } from "./feeds.js";
import { cancelled, isJobId } from "./job.js";
import { Mailbox } from "./mailbox.js";

const DEFAULT_PAGE_SIZE = 50;
const LARGEST_PAGE_SIZE = 1000;
/** How long a cancel waits for the worker to end the job with its final tour. A slower worker may be dead. */
const CANCEL_WITHIN_MS = 1000;
/** What a stop of a tour takes in memory and in a reply, at a generous guess. */
const REPLY_BYTES_PER_STOP = 200;

interface Parts {
  readonly backend: JobBackend;
  readonly metrics: Metrics;
  readonly closing: Closing;
  readonly streams: Quota;
}

/** The calls on stored jobs, for any backend. A caller sees only the jobs of its own key name. */
export class StoredJobs {
  private readonly store: JobStore;
  private readonly feeds: Feeds;

  constructor(private readonly parts: Parts) {
    this.store = parts.backend.store;
    this.feeds = new Feeds(parts.backend);
  }

  /** Every call on a job begins here, since this checks that the caller owns it. */
  async get({ id, summary }: GetJobRequest, { caller }: Call): Promise<Job> {
    const record = isJobId(id) ? await this.store.get(id, summary) : undefined;
    if (record?.owner !== caller) throw noSuchJob(id);
    return record.job;
  }

  /** GetJob. A long tour counts against the bytes in flight before it is loaded. */
  async read(request: GetJobRequest, call: Call): Promise<Job> {
    const brief = await this.get({ ...request, summary: true }, call);
    return request.summary ? brief : this.withTour(brief, call);
  }

  /** The whole of a job whose summary was just read. */
  async withTour(brief: Job, call: Call): Promise<Job> {
    if (brief.tour === undefined) return brief;
    const bytes = REPLY_BYTES_PER_STOP * brief.stopCount;
    if (bytes > SMALL_REPLY_BYTES) call.inFlight?.resize(bytes);
    return this.get({ id: brief.id, summary: false }, call);
  }

  /** A job and its stored request, which counts against the bytes in flight before it is loaded. */
  async withRequest({ id, summary }: GetJobRequest, call: Call): Promise<{ job: Job; payload: Payload }> {
    const brief = await this.get({ id, summary: true }, call);
    call.inFlight?.resize(found(id, await this.store.measureRequest(id)));
    const job = summary ? brief : await this.get({ id, summary }, call);
    return { job, payload: { kind: "SolveRequest", bytes: found(id, await this.store.getRequest(id)) } };
  }

  async trace(id: string, call: Call): Promise<Trace> {
    await this.get({ id, summary: true }, call);
    return { points: found(id, await this.store.getTrace(id)) };
  }

  async list({ pageSize, pageToken, state }: ListJobsRequest, { caller }: Call): Promise<ListJobsResponse> {
    if (pageToken !== "" && !isJobId(pageToken)) {
      throw badField("pageToken", `pageToken must be the nextPageToken of an earlier reply, not ${quote(pageToken)}`);
    }
    if (state === "UNRECOGNIZED") throw badField("state", "state is no state of a job");
    const size = Math.min(pageSize || DEFAULT_PAGE_SIZE, LARGEST_PAGE_SIZE);
    // One more than asked for tells whether there is a next page.
    const jobs = await this.store.list({
      owner: caller,
      size: size + 1,
      before: pageToken || undefined,
      state: state === "STATE_UNSPECIFIED" ? undefined : state,
    });
    return { jobs: jobs.slice(0, size), nextPageToken: jobs.length > size ? jobs[size - 1]!.id : "" };
  }

  /** The job as it is, then its newest state whenever the reader is ready, until it ends. */
  async *watch(request: GetJobRequest, call: Call): AsyncGenerator<Job> {
    const stream = this.parts.streams.claim(call.caller, 1);
    try {
      yield* this.follow(request, call);
    } finally {
      stream.release();
    }
  }

  async cancel(id: string, call: Call): Promise<Job> {
    this.parts.closing.refuseIfBegun();
    const request = { id, summary: false };
    let job = await this.get(request, call);
    if (job.state === "RUNNING") job = (await this.askWorkerToEnd(request, call)) ?? (await this.get(request, call));
    while (!hasEnded(job)) {
      // The job is queued, or its worker did not answer. End it here, with the stored tour.
      const ended = { ...cancelled(job), revision: job.revision + 1 };
      if (await this.store.save(ended)) this.parts.metrics.endedJobs.inc({ lane: "stored", state: ended.state });
      await this.parts.backend.requestCancel(id);
      job = await this.get(request, call);
    }
    return job;
  }

  /** Stops the job first, so that its watchers see it end. A full store may have no room to say so, and they see it go. */
  async delete(id: string, call: Call): Promise<void> {
    await this.cancel(id, call).catch((error: unknown) => {
      if (!isStoreFull(error)) throw error;
      return this.parts.backend.requestCancel(id);
    });
    if (!(await this.store.delete(id))) throw noSuchJob(id);
  }

  private async askWorkerToEnd(request: GetJobRequest, call: Call): Promise<Job | undefined> {
    await this.parts.backend.requestCancel(request.id);
    const signal = AbortSignal.timeout(CANCEL_WITHIN_MS);
    for await (const job of this.follow(request, { caller: call.caller, signal })) if (hasEnded(job)) return job;
    return undefined;
  }

  private async *follow(request: GetJobRequest, call: Call): AsyncGenerator<Job> {
    const { closing } = this.parts;
    closing.refuseIfBegun();
    // The feed may lag behind a state that this caller saw on another replica, so older revisions are skipped.
    const { revision } = await this.get({ ...request, summary: true }, call);
    const changes = new Mailbox<Job>();
    const { signal, release } = closing.link(call.signal);
    const stop = () => changes.close(call.signal.aborted ? undefined : shuttingDown());
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop);
    const leave = this.feeds.join(request, changes);
    try {
      for await (const job of changes) {
        if (job.revision >= revision) yield job;
        if (hasEnded(job)) return;
      }
    } finally {
      leave();
      release();
    }
  }
}

function found<Value>(id: string, value: Value | undefined): Value {
  if (value === undefined) throw noSuchJob(id);
  return value;
}
