import { Queue } from "bullmq";
import { channels, keys, PREFIX } from "./keys.js";
import type { Link } from "./link.js";

export const QUEUE_NAME = "queue";
/** BullMQ's highest number for a priority. Turns start anew whenever no job waits, so they seldom come near it. */
export const LAST_TURN = 2 ** 21 - 1;
const QUEUED_AT_ONCE = 100;

/** BullMQ uses the Link's connection, and skips its own checks: they need INFO, and a failed one is never repeated. */
export const bullOptions = (link: Link) => ({
  connection: link.main,
  prefix: PREFIX,
  skipWaitingForReady: true,
  skipVersionCheck: true,
});

/** The ids of unfinished jobs, in BullMQ. */
export class SharedQueue {
  private readonly queue: Queue;

  constructor(private readonly link: Link) {
    this.queue = new Queue(QUEUE_NAME, { ...bullOptions(link), skipMetasUpdate: true }).on("error", () => {});
  }

  /** Adding an id twice does no harm. */
  add(id: string): Promise<unknown> {
    const { main } = this.link;
    return this.link.ask(async () => {
      const priority = Math.min(Number(await main.hget(keys.job(id), "turn")), LAST_TURN);
      await this.queue.add("job", {}, { jobId: id, priority, removeOnComplete: true, removeOnFail: true });
      return Promise.all([main.srem(keys.unqueued, id), main.publish(channels.queued, "")]);
    });
  }

  /** Queues jobs that were stored but never queued, as when a replica died between the two steps. */
  async addUnqueued(): Promise<void> {
    const ids = await this.link.ask(() => this.link.main.srandmember(keys.unqueued, QUEUED_AT_ONCE));
    await Promise.all(ids.sort().map((id) => this.add(id)));
  }

  close(): Promise<void> {
    return this.queue.close();
  }
}
