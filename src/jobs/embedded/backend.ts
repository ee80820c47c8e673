import { EventEmitter } from "node:events";
import type { Job, Job_State, Trace_Point } from "../../gen/roundsman/v1/solver.js";
import type { JobBackend, JobListener, JobProcessor, NewJob, Page } from "../backend.js";
import { LocalQueue } from "./queue.js";
import { LmdbStore } from "./store.js";

/** Stored jobs on one machine: LMDB, with the queue and the listeners in this process. */
export class EmbeddedBackend implements JobBackend {
  private readonly queue = new LocalQueue();
  /** Each event is named by a job's id. */
  private readonly changes = new EventEmitter().setMaxListeners(0);

  private constructor(private readonly store: LmdbStore) {}

  static async open(directory: string): Promise<EmbeddedBackend> {
    return new EmbeddedBackend(await LmdbStore.open(directory));
  }

  async create(job: NewJob) {
    const owner = await this.store.create(job);
    if (owner.id === job.job.id) this.queue.add(owner.id);
    return owner;
  }

  async get(id: string, summary: boolean) {
    return this.store.get(id, summary);
  }

  async getRequest(id: string) {
    return this.store.getRequest(id);
  }

  async getTrace(id: string) {
    return this.store.getTrace(id);
  }

  async list(page: Page) {
    return this.store.list(page);
  }

  async count(state: Job_State) {
    return this.store.count(state);
  }

  async save(job: Job, trace?: readonly Trace_Point[]) {
    const saved = await this.store.save(job, trace);
    if (saved) this.changes.emit(job.id, job);
    return saved;
  }

  async delete(id: string) {
    const deleted = await this.store.delete(id);
    if (deleted) this.changes.emit(id, undefined);
    return deleted;
  }

  subscribe(id: string, listener: JobListener) {
    this.changes.on(id, listener);
    return () => void this.changes.off(id, listener);
  }

  async requestCancel(id: string) {
    this.queue.cancel(id);
  }

  async consume(concurrency: number, processor: JobProcessor) {
    // Whatever is RUNNING now was left so by a process that died.
    for (const id of this.store.idsIn("RUNNING")) {
      const job = this.store.get(id, false)!;
      await this.save({ ...job, state: "QUEUED", revision: job.revision + 1 });
    }
    this.queue.start(this.store.idsIn("QUEUED"), concurrency, processor);
  }

  stopConsuming() {
    return this.queue.stop();
  }

  close() {
    return this.store.close();
  }
}
