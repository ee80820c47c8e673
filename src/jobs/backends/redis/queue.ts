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
  // A dead replica's job is requeued once its lease has run out and a few stall checks have passed.
  lockDuration: 5000,
  stalledInterval: 1500,
  // BullMQ must never give up on a job: the stored record counts the tries.
  maxStalledCount: Number.MAX_SAFE_INTEGER,
  runRetryDelay: 500,
};
/**
 * How long a shutdown waits for BullMQ, which would wait for ever on an unreachable Redis. A lease that is not handed
 * back expires by itself.
 */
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
    // Skip BullMQ's start-up checks: one that failed would never be repeated, and the Link already watches Redis.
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

  /** Queues jobs that were stored but never queued, as when a replica died between the two steps. */
  async addUnqueued(): Promise<void> {
    const ids = await this.link.ask(() => this.link.main.srandmember(keys.unqueued, QUEUED_AT_ONCE));
    await Promise.all(ids.sort().map((id) => this.add(id)));
  }

  start(concurrency: number, processor: JobProcessor): void {
    const connection = connect(this.link.url, { maxRetriesPerRequest: null });
    const options = { connection, prefix: PREFIX, concurrency, ...LEASES };
    const worker = new Worker(NAME, (entry, token) => this.process(entry, token, processor), options);
    // Both causes are handled elsewhere: the store rejects saves after a lost lease, and the Link logs a lost
    // connection.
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
    // This fails only if the lease has run out, and then the job is already queued again or running elsewhere.
    await entry.moveToWait(token).catch(() => {});
    throw new WaitingError();
  }
}
