import { EventEmitter } from "node:events";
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
    this.store = new LmdbStore(folder.tables, {
      onCreate: (id) => this.queue.add(id),
      onChange: (id) => this.changes.emit(id),
    });
    // A job that is RUNNING at start-up was left behind by a process that died.
    for (const state of ["RUNNING", "QUEUED"] as const) for (const id of this.store.idsIn(state)) this.queue.add(id);
  }

  static async open(directory: string): Promise<EmbeddedBackend> {
    return new EmbeddedBackend(await openFolder(directory));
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

  consume(concurrency: number, processor: JobProcessor) {
    this.queue.start(concurrency, processor);
  }

  stopConsuming() {
    return this.queue.stop();
  }

  close() {
    return this.folder.close();
  }
}
