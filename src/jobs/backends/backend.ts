import type { ServiceError } from "../../errors.js";
import type { Job, Job_State, Trace_Point } from "../../gen/roundsman/v1/solver.js";

/** A job, with what is kept of it that callers do not see. */
export interface JobRecord {
  readonly job: Job;
  /** The name of the key that made it. */
  readonly owner: string;
  /** How often its worker has died under it. */
  readonly deaths: number;
  /** Its time on workers at the last checkpoint, which may be long after its last change. */
  readonly spentMs: number;
}

export interface NewJob {
  readonly job: Job;
  readonly owner: string;
  /** A SolveRequest in protobuf. */
  readonly request: Uint8Array;
  readonly requestDigest: string;
  /** Empty without an idempotency key. Two owners never have the same. */
  readonly keyDigest: string;
}

/** The most unfinished jobs. */
export interface Room {
  readonly inAll: number;
  readonly ofOwner: number;
}

/** The job that the key belongs to, which is the new one unless the key was known; or else the room that ran out. */
export type Creation = { readonly id: string; readonly requestDigest: string } | { readonly full: keyof Room };

/** What changes beside the job. */
export interface Besides {
  readonly trace?: readonly Trace_Point[];
  readonly deaths?: number;
}

export interface Page {
  readonly owner: string;
  readonly size: number;
  /** Only jobs older than the one with this id. */
  readonly before: string | undefined;
  readonly state: Job_State | undefined;
}

/** Where stored jobs live. A write is durable once it resolves. */
export interface JobStore {
  create(job: NewJob, room: Room): Promise<Creation>;
  get(id: string, summary: boolean): Promise<JobRecord | undefined>;
  getRequest(id: string): Promise<Uint8Array | undefined>;
  getTrace(id: string): Promise<Trace_Point[] | undefined>;
  /** Summaries, newest first. */
  list(page: Page): Promise<Job[]>;
  count(state: Job_State): Promise<number>;
  /** The ids of jobs that ended before a time in milliseconds since 1970. */
  endedBefore(time: number, most: number): Promise<string[]>;
  /**
   * Saves a job, if the stored revision is the one before. So of two writers that read the same state, one wins,
   * and the other is answered false, now and ever after.
   */
  save(job: Job, besides?: Besides): Promise<boolean>;
  /** Notes the time spent and leaves the job as it is, if it still has this revision. */
  checkpoint(id: string, revision: number, spentMs: number): Promise<boolean>;
  /** Returns false if there is no such job. */
  delete(id: string): Promise<boolean>;
}

/** Is called when the job may have been saved or deleted, or with an error when that can no longer be told. */
export type JobListener = (error?: ServiceError) => void;

/** Runs a job. `cancel` aborts when a caller cancels it. An unfinished job is queued again. Never rejects. */
export type JobProcessor = (id: string, cancel: AbortSignal) => Promise<"done" | "unfinished">;

export interface Load {
  readonly workers: number;
  readonly busyWorkers: number;
  readonly waitingCalls: number;
}

/** A store, with a queue that gets each job that is created in it, and a notifier that hears of each change. */
export interface JobBackend {
  readonly store: JobStore;
  /** The listener is also called once the subscription holds. Returns the function that ends it. */
  subscribe(id: string, listener: JobListener): () => void;
  /** Aborts the signal of the processor that has this job, if one has. */
  requestCancel(id: string): Promise<void>;
  /** Tells the other replicas this one's load, and returns theirs. */
  exchangeLoad(own: Load): Promise<Load[]>;
  /** Hands unfinished jobs to `processor`, oldest first and up to `concurrency` at once. */
  consume(concurrency: number, processor: JobProcessor): void;
  /** Hands out no more, and resolves when the processors have returned. */
  stopConsuming(): Promise<void>;
  close(): Promise<void>;
}
