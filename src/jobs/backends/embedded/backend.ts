import { EventEmitter } from "node:events";
import type { Logger } from "pino";
import type { JobBackend, JobListener, JobProcessor } from "../backend.js";
import { type Folder, openFolder } from "./folder.js";
import { LocalQueue } from "./queue.js";
import { LmdbStore } from "./store.js";

/** Stored jobs on one machine: LMDB, with the queue and the listeners in this process. */
export class EmbeddedBackend implements JobBackend {
  readonly store: LmdbStore;
  private readonly queue = new LocalQueue();
  /** Each event is named by a job's id. */
  private readonly changes = new EventEmitter();

  private constructor(private readonly folder: Folder) {
    this.store = new LmdbStore(folder.tables, folder.space, {
      onCreate: (id, owner) => this.queue.add(id, owner),
      onChange: (id) => this.changes.emit(id),
    });
    for (const [id, { owner }] of this.store.unfinished.jobs) this.queue.add(id, owner);
  }

  static async open(directory: string, log: Logger): Promise<EmbeddedBackend> {
    return new EmbeddedBackend(await openFolder(directory, log));
  }

  subscribe(id: string, listener: JobListener) {
    this.changes.on(id, listener);
    queueMicrotask(listener);
    return () => void this.changes.off(id, listener);
  }

  async requestCancel(id: string) {
    this.queue.cancel(id);
  }

  async exchangeLoad() {
    return [];
  }

  consume(processor: JobProcessor) {
    this.queue.start(processor);
  }

  stopConsuming() {
    return this.queue.stop();
  }

  close() {
    return this.folder.close();
  }
}
