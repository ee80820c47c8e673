import { EventEmitter } from "node:events";
import { storeAway } from "../../../errors.js";
import type { JobListener } from "../backend.js";
import { channels } from "./keys.js";
import type { Link } from "./link.js";

/**
 * Carries job changes, cancels and news of queued jobs between replicas, by Redis pub/sub. Missed messages are not replayed, so listeners
 * get an error when the link goes down.
 */
export class Notifier {
  /** Each event is named by the id of a job that a caller cancels. */
  readonly cancels = new EventEmitter();
  readonly queue = new EventEmitter<{ grown: [] }>();
  /** Each event is named by a channel. */
  private readonly changes = new EventEmitter();

  constructor(private readonly link: Link) {
    const { subscriber } = link;
    subscriber.on("message", (channel, message) => {
      if (channel === channels.cancel) this.cancels.emit(message);
      else if (channel === channels.queued) this.queue.emit("grown");
      else this.changes.emit(channel);
    });
    // If this fails, the link goes down and comes up again.
    link.on("up", () => subscriber.subscribe(channels.cancel, channels.queued).catch(() => {}));
    link.on("down", () => {
      for (const channel of this.changes.eventNames()) this.changes.emit(channel, storeAway());
    });
  }

  subscribe(id: string, listener: JobListener): () => void {
    const { link, changes } = this;
    const channel = channels.changed(id);
    changes.on(channel, listener);
    link.ask(() => link.subscriber.subscribe(channel)).then(() => listener(), listener);
    return () => {
      changes.off(channel, listener);
      // A connection that is lost has no subscriptions left.
      if (changes.listenerCount(channel) === 0) link.subscriber.unsubscribe(channel).catch(() => {});
    };
  }

  async requestCancel(id: string): Promise<void> {
    await this.link.ask(() => this.link.main.publish(channels.cancel, id));
  }
}
