import type { ServiceError } from "../../errors.js";
import type { Job, Job_State, Trace_Point } from "../../gen/roundsman/v1/solver.js";

/** A stored job, with the bookkeeping that callers do not see. */
export interface JobRecord {
  readonly job: Job;
  /** The name of the key that made it. */
  readonly owner: string;
  /** How many times a worker or process has died while running the job. */
  readonly deaths: number;
  /** The job's running time at its last checkpoint, which may be much later than its last revision. */
  readonly spentMs: number;
}

export interface NewJob {
  readonly job: Job;
  readonly owner: string;
  /** A SolveRequest in protobuf. */
  readonly request: Uint8Array;
  readonly requestDigest: string;
  /** The idempotency key's digest, prefixed with the owner so that owners cannot collide. Empty without a key. */
  readonly keyDigest: string;
}

/** The limits on unfinished jobs: in total, and for one owner. */
export interface Room {
  readonly inAll: number;
  readonly ofOwner: number;
}

/** The result of `create`: the new job, or the earlier job with the same idempotency key, or the limit that was hit. */
export type Creation = { readonly id: string; readonly requestDigest: string } | { readonly full: keyof Room };

/** Further data to save in the same transaction as the job. */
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
  /** The limit that `create` would hit now. There is none for an idempotency key that the store knows. */
  lackOfRoom(job: Pick<NewJob, "owner" | "keyDigest">, room: Room): Promise<keyof Room | undefined>;
  get(id: string, summary: boolean): Promise<JobRecord | undefined>;
  /** The request's length in bytes, without loading it. */
  measureRequest(id: string): Promise<number | undefined>;
  getRequest(id: string): Promise<Uint8Array | undefined>;
  /** The table that a routing engine gave for the job, as bytes. */
  getRoads(id: string): Promise<Uint8Array | undefined>;
  /** Does nothing if there is no such job. */
  putRoads(id: string, table: Uint8Array): Promise<void>;
  getTrace(id: string): Promise<Trace_Point[] | undefined>;
  /** Summaries, newest first. */
  list(page: Page): Promise<Job[]>;
  count(state: Job_State): Promise<number>;
  /** The ids of jobs that ended before a time in milliseconds since 1970. */
  endedBefore(time: number, most: number): Promise<string[]>;
  /**
   * Compare-and-swap: saves the job only if the stored revision is `job.revision - 1`. Of two writers that read the
   * same revision, one wins. The other gets false, and must stop writing.
   */
  save(job: Job, besides?: Besides): Promise<boolean>;
  /** Records the running time without making a new revision. Returns false if the job no longer has this revision. */
  checkpoint(id: string, revision: number, spentMs: number): Promise<boolean>;
  /** Returns false if there is no such job. It works on a full store too. */
  delete(id: string): Promise<boolean>;
}

/** Called when the job may have been saved or deleted, or with an error once changes can no longer be detected. */
export type JobListener = (error?: ServiceError) => void;

/** An unfinished job goes to the front of the queue. One that must wait joins it again after that time. */
export type JobOutcome = "done" | "unfinished" | { readonly waitMs: number };

/** What runs the jobs that a backend hands out. */
export interface JobProcessor {
  /** How a job would start: on an `idle` worker, `crowded` beside calls that fill the workers, `soon`, or not at all. */
  vacancy(): "idle" | "crowded" | "soon" | undefined;
  /** The listener is called whenever `vacancy` may have improved. */
  onVacancy(listener: () => void): void;
  /**
   * Takes the vacancy, and runs a job. `cancel` aborts when a caller cancels it. Never rejects.
   */
  run(id: string, cancel: AbortSignal): Promise<JobOutcome>;
}

export interface Load {
  readonly workers: number;
  readonly busyWorkers: number;
  readonly waitingCalls: number;
}

/** All that stored jobs need: a store, a queue that receives each new job, and notification of changes. */
export interface JobBackend {
  readonly store: JobStore;
  /**
   * Listens for changes to a job. The listener is also called once the subscription is active. Returns the function
   * that unsubscribes.
   */
  subscribe(id: string, listener: JobListener): () => void;
  /** Aborts the `cancel` signal of the processor that is running this job, on whichever replica. */
  requestCancel(id: string): Promise<void>;
  /** Tells the other replicas this one's load, and returns theirs. */
  exchangeLoad(own: Load): Promise<Load[]>;
  /** Hands out an unfinished job whenever `processor` has a vacancy. Owners take turns, each with its oldest job. */
  consume(processor: JobProcessor): void;
  /** Stops handing out jobs, and resolves when the running processors have returned. */
  stopConsuming(): Promise<void>;
  close(): Promise<void>;
}
