import type { Job, Job_State, Trace_Point } from "../gen/roundsman/v1/solver.js";

export interface NewJob {
  readonly job: Job;
  /** A SolveRequest in protobuf. */
  readonly request: Uint8Array;
  readonly requestDigest: string;
  /** Empty without an idempotency key. */
  readonly keyDigest: string;
}

export interface Page {
  readonly size: number;
  /** Only jobs older than the one with this id. */
  readonly before: string | undefined;
  readonly state: Job_State | undefined;
}

/** Is given each saved state of a job, and undefined when it is deleted. */
export type JobListener = (job: Job | undefined) => void;

/** Runs a job until it ends. `cancel` aborts when a caller cancels it. Never rejects. */
export type JobProcessor = (id: string, cancel: AbortSignal) => Promise<void>;

/** Where stored jobs live: a store, a queue and a notifier. A write is durable once it resolves. */
export interface JobBackend {
  /** Stores and queues a job, unless its key is known. Returns the job that the key belongs to. */
  create(job: NewJob): Promise<{ readonly id: string; readonly requestDigest: string }>;
  get(id: string, summary: boolean): Promise<Job | undefined>;
  getRequest(id: string): Promise<Uint8Array | undefined>;
  getTrace(id: string): Promise<Trace_Point[] | undefined>;
  /** Summaries, newest first. */
  list(page: Page): Promise<Job[]>;
  count(state: Job_State): Promise<number>;
  /**
   * Saves a job and tells its listeners, if the stored revision is the one before. So of two writers that
   * read the same state, one wins, and the other is answered false.
   */
  save(job: Job, trace?: readonly Trace_Point[]): Promise<boolean>;
  /** Returns false if there is no such job. */
  delete(id: string): Promise<boolean>;

  /** Returns the function that ends the subscription. */
  subscribe(id: string, listener: JobListener): () => void;
  /** Aborts the signal of the processor that has this job, if one has. */
  requestCancel(id: string): Promise<void>;
  /** Hands unfinished jobs to `processor`, oldest first and up to `concurrency` at once. */
  consume(concurrency: number, processor: JobProcessor): Promise<void>;
  /** Hands out no more, and resolves when the processors have returned. */
  stopConsuming(): Promise<void>;
  close(): Promise<void>;
}
