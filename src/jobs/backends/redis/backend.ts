import { randomUUID } from "node:crypto";
import type { Logger } from "pino";
import { repeat } from "../../housekeeping.js";
import type { JobBackend, JobListener, JobProcessor, Load } from "../backend.js";
import { Consumer } from "./consumer.js";
import { keys } from "./keys.js";
import { Link } from "./link.js";
import { Notifier } from "./notifier.js";
import { SharedQueue } from "./queue.js";
import { RedisStore } from "./store.js";

const UPKEEP_MS = 1000;
/** A replica that has not reported its load for this long is left out of the totals. */
const SILENT_SECONDS = 5;

/** Stored jobs that replicas share: records and messages in Redis, and BullMQ for the queue. */
export class RedisBackend implements JobBackend {
  readonly store: RedisStore;
  private readonly notifier: Notifier;
  private readonly queue: SharedQueue;
  private readonly replica = randomUUID();
  private readonly stopUpkeep: () => Promise<void>;
  private consumer: Consumer | undefined;

  private constructor(
    private readonly link: Link,
    private readonly log: Logger,
  ) {
    this.notifier = new Notifier(link);
    this.queue = new SharedQueue(link);
    // Failures here can be ignored: the next upkeep, on any replica, queues whatever was missed.
    const later = () => {};
    this.store = new RedisStore(link, (id, turn) => this.queue.add(id, turn).catch(later));
    this.stopUpkeep = repeat(UPKEEP_MS, () => this.queue.addUnqueued(), later);
  }

  /** Succeeds even while Redis is unreachable, since Solve does not need it. */
  static async open(url: string, log: Logger): Promise<RedisBackend> {
    const backend = new RedisBackend(new Link(url, log), log);
    try {
      await backend.link.firstAttempt();
    } catch (error) {
      await backend.close();
      throw error;
    }
    return backend;
  }

  subscribe(id: string, listener: JobListener) {
    return this.notifier.subscribe(id, listener);
  }

  requestCancel(id: string) {
    return this.notifier.requestCancel(id);
  }

  async exchangeLoad(own: Load) {
    const others = await this.link.run<Buffer[]>("exchangeLoad", this.replica, JSON.stringify(own), SILENT_SECONDS);
    return others.map((json): Load => JSON.parse(String(json)));
  }

  consume(processor: JobProcessor) {
    this.consumer = new Consumer(this.link, this.notifier, processor, this.log);
  }

  async stopConsuming() {
    await this.consumer?.stop();
  }

  async close() {
    const { link } = this;
    await this.stopUpkeep();
    await link.ask(() => link.main.hdel(keys.replicas, this.replica)).catch(() => {});
    await this.queue.close();
    link.close();
  }
}
