import { Queue } from "bullmq";
import { keys, PREFIX } from "./keys.js";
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
  async add(id: string, turn: number): Promise<void> {
    const options = { jobId: id, priority: Math.min(turn, LAST_TURN), removeOnComplete: true, removeOnFail: true };
    await this.link.ask(() => this.queue.add("job", {}, options));
    await this.link.run("noteQueued", id);
  }

  /** Queues jobs that were stored but never queued, as when a replica died between the two steps. */
  async addUnqueued(): Promise<void> {
    const ids = await this.link.ask(() => this.link.main.srandmember(keys.unqueued, QUEUED_AT_ONCE));
    const turnOf = async (id: string) => Number(await this.link.ask(() => this.link.main.hget(keys.job(id), "turn")));
    await Promise.all(ids.sort().map(async (id) => this.add(id, await turnOf(id))));
  }

  close(): Promise<void> {
    return this.queue.close();
  }
}
