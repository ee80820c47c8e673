import type { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job, Queue, WaitingError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import type { Logger } from "pino";
import type { JobProcessor } from "../backend.js";
import { keys, PREFIX } from "./keys.js";
import { connect, type Link } from "./link.js";

const NAME = "queue";
const LEASES = {
  // A dead replica's job is noticed within the lease and a few checks.
  lockDuration: 5000,
  stalledInterval: 1500,
  // The job's own record counts its tries.
  maxStalledCount: Number.MAX_SAFE_INTEGER,
  runRetryDelay: 500,
};
/** BullMQ waits for ever for a Redis that is away. A lease that is not handed back runs out by itself. */
const HAND_BACK_MS = 2000;
const QUEUED_AT_ONCE = 100;

/** The ids of unfinished jobs, leased to replicas by BullMQ. */
export class SharedQueue {
  private readonly queue: Queue;
  private consumer: { readonly worker: Worker; readonly connection: Redis } | undefined;

  constructor(
    private readonly link: Link,
    private readonly cancels: EventEmitter,
    private readonly log: Logger,
  ) {
    // The link knows whether Redis is there. A check of BullMQ's that failed at the start would never be made again.
    const unchecked = { skipWaitingForReady: true, skipVersionCheck: true, skipMetasUpdate: true };
    this.queue = new Queue(NAME, { connection: link.main, prefix: PREFIX, ...unchecked }).on("error", () => {});
  }

  /** Adding an id twice does no harm. */
  add(id: string): Promise<unknown> {
    return this.link.ask(async () => {
      await this.queue.add("job", {}, { jobId: id, removeOnComplete: true, removeOnFail: true });
      return this.link.main.srem(keys.unqueued, id);
    });
  }

  /** Storing and queueing are two steps, and a replica may die between them. */
  async addUnqueued(): Promise<void> {
    const ids = await this.link.ask(() => this.link.main.srandmember(keys.unqueued, QUEUED_AT_ONCE));
    await Promise.all(ids.sort().map((id) => this.add(id)));
  }

  start(concurrency: number, processor: JobProcessor): void {
    const connection = connect(this.link.url, { maxRetriesPerRequest: null });
    const options = { connection, prefix: PREFIX, concurrency, ...LEASES };
    const worker = new Worker(NAME, (entry, token) => this.process(entry, token, processor), options);
    // A lost lease or connection: the store fences the first, and the link reports the second.
    worker.on("error", ({ message }) => this.log.debug({ cause: message }, "the queue was disturbed"));
    this.consumer = { worker, connection };
  }

  async stop(): Promise<void> {
    if (this.consumer === undefined) return;
    const { worker, connection } = this.consumer;
    await Promise.race([worker.close(), sleep(HAND_BACK_MS, undefined, { ref: false })]);
    connection.disconnect();
  }

  close(): Promise<void> {
    return this.queue.close();
  }

  private async process(entry: Job, token: string | undefined, processor: JobProcessor): Promise<void> {
    const id = entry.id!;
    const cancel = new AbortController();
    const abort = () => cancel.abort();
    this.cancels.on(id, abort);
    const outcome = await processor(id, cancel.signal);
    this.cancels.off(id, abort);
    if (outcome === "done") return;
    // This fails if the lease ran out, and then the job is queued again or taken already.
    await entry.moveToWait(token).catch(() => {});
    throw new WaitingError();
  }
}
