import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { createRedisBackend, type Job as Entry, Worker } from "bullmq";
import type { Logger } from "pino";
import { messageOf } from "../../../errors.js";
import { Mailbox } from "../../mailbox.js";
import type { JobProcessor } from "../backend.js";
import { channels, keys } from "./keys.js";
import type { Link } from "./link.js";
import type { Notifier } from "./notifier.js";
import { bullOptions, LAST_TURN, QUEUE_NAME } from "./queue.js";

const LEASES = {
  // A dead replica's job is requeued once its lease has run out and a few stall checks have passed.
  lockDuration: 5000,
  stalledInterval: 1500,
  // BullMQ must never give up on a job: the stored record counts the tries.
  maxStalledCount: Number.MAX_SAFE_INTEGER,
};
const RENEW_EVERY_MS = 1000;
/** No message announces a job whose lease ran out, and messages are lost in an outage. Also the pause after a failure. */
const LOOK_EVERY_MS = 500;
/** A replica whose workers are all busy waits this long before it takes a job, so that an idle one comes first. */
const DEFER_MS = 50;

/**
 * Leases jobs from BullMQ, one whenever it could start here at once.
 *
 * It drives BullMQ's worker by hand. The automatic one leases up to a fixed number, retries a full Redis without a
 * pause, and renews leases by job id, so that a run which lost its lease stops the renewal of the next.
 */
export class Consumer {
  private readonly worker: Worker;
  private readonly nudges = new Mailbox<object>();
  private readonly running = new Set<Promise<void>>();
  private readonly leasing: Promise<void>;
  private isStopped = false;

  constructor(
    private readonly link: Link,
    private readonly notifier: Notifier,
    private readonly processor: JobProcessor,
    private readonly log: Logger,
  ) {
    // The last argument leaves out the worker's blocking connection, which the Link could not watch.
    const options = { ...bullOptions(link), ...LEASES };
    this.worker = new Worker(QUEUE_NAME, null, options, (name, all) => createRedisBackend(name, all));
    this.worker.on("error", this.noteFailure);
    this.worker.startStalledCheckTimer().catch(this.noteFailure);
    const nudge = () => this.nudges.put({});
    processor.onVacancy(nudge);
    notifier.queue.on("grown", nudge);
    const looking = setInterval(nudge, LOOK_EVERY_MS);
    this.leasing = this.leaseWhenNudged().finally(() => clearInterval(looking));
    nudge();
  }

  /** Resolves once the running jobs have ended or been handed back. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.nudges.close();
    await this.leasing;
    await Promise.all(this.running);
    await this.worker.close();
  }

  /** Nothing more is needed: the store rejects saves after a lost lease, and the Link logs a lost connection. */
  private readonly noteFailure = (error: unknown) => {
    this.log.debug(
      { cause: messageOf(error instanceof Error ? (error.cause ?? error) : error) },
      "the queue was disturbed",
    );
  };

  private async leaseWhenNudged(): Promise<void> {
    for await (const _ of this.nudges) {
      try {
        while (await this.leaseOne());
      } catch (error) {
        this.noteFailure(error);
        if (!this.isStopped) await sleep(LOOK_EVERY_MS);
      }
    }
  }

  private get hasVacancy(): boolean {
    return !this.isStopped && this.processor.vacancy() !== undefined;
  }

  private async leaseOne(): Promise<boolean> {
    if (this.hasVacancy && this.processor.vacancy() === "crowded") await sleep(DEFER_MS);
    if (!this.hasVacancy) return false;
    const token = randomUUID();
    const entry = await this.link.ask(() => this.worker.getNextJob(token, { block: false }));
    if (entry === undefined) return false;
    // A call may have taken the worker while Redis was answering.
    const run = (this.hasVacancy ? this.run(entry, token) : this.handBack(entry, token))
      .catch(this.noteFailure)
      .finally(() => this.running.delete(run));
    this.running.add(run);
    return true;
  }

  private async run(entry: Entry, token: string): Promise<void> {
    const { link, notifier } = this;
    const id = entry.id!;
    const cancel = new AbortController();
    const abort = () => cancel.abort();
    const renew = () => link.ask(() => entry.extendLock(token, LEASES.lockDuration)).catch(this.noteFailure);
    const renewing = setInterval(renew, RENEW_EVERY_MS);
    notifier.cancels.on(id, abort);
    const outcome = await this.processor.run(id, cancel.signal);
    notifier.cancels.off(id, abort);
    clearInterval(renewing);
    // If either fails, the lease runs out, and the next replica to lease the job finds out what is left to do.
    if (outcome === "done") await link.ask(() => entry.moveToCompleted(null, token, false));
    else if (outcome === "unfinished") await this.handBack(entry, token);
    else await this.putOff(entry, token, outcome.waitMs);
  }

  /** When it comes back, the job takes the next turn, beside those of the other owners. */
  private putOff(entry: Entry, token: string, waitMs: number): Promise<void> {
    return this.link.ask(async () => {
      const priority = Math.min(Number(await this.link.main.get(keys.turn)) + 1, LAST_TURN);
      await entry.changePriority({ priority });
      await entry.moveToDelayed(Date.now() + Math.ceil(waitMs), token);
    });
  }

  /** The job has had its turn, so it goes to the front: BullMQ serves jobs without a priority first. */
  private handBack(entry: Entry, token: string): Promise<void> {
    return this.link.ask(async () => {
      await entry.changePriority({ priority: 0 });
      await entry.moveToWait(token);
      await this.link.main.publish(channels.queued, "");
    });
  }
}
