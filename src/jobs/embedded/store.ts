import { type Database, open, type RootDatabase } from "lmdb";
import { StoredJob } from "../../gen/roundsman/store/v1/store.js";
import { type Job, type Job_State, Tour, Trace, type Trace_Point } from "../../gen/roundsman/v1/solver.js";
import type { NewJob, Page } from "../backend.js";
import { summaryOf } from "../job.js";

export const FORMAT_VERSION = 1;
/** Sorts after every job id. */
const LAST_ID = "~";

type Bytes = Database<Uint8Array, string>;

/** Jobs in LMDB, as protobuf. Each write is one transaction, on disk when it resolves. */
export class LmdbStore {
  /** By job id. */
  private readonly jobs: Bytes;
  private readonly requests: Bytes;
  private readonly tours: Bytes;
  private readonly traces: Bytes;
  /** From the digest of an idempotency key to a job id. */
  private readonly keys: Database<string, string>;
  /** Its keys are all that it holds. */
  private readonly byState: Database<string, [state: string, id: string]>;

  private constructor(private readonly root: RootDatabase) {
    this.jobs = root.openDB("jobs", { encoding: "binary" });
    this.requests = root.openDB("requests", { encoding: "binary" });
    this.tours = root.openDB("tours", { encoding: "binary" });
    this.traces = root.openDB("traces", { encoding: "binary" });
    this.keys = root.openDB("keys", { encoding: "string" });
    this.byState = root.openDB("byState", { encoding: "string" });
  }

  static async open(directory: string): Promise<LmdbStore> {
    // By default lmdb takes a path with a dot for a file, and resolves a write before it is flushed.
    const root = open({ path: directory, noSubdir: false, overlappingSync: false });
    const meta = root.openDB<string, string>("meta", { encoding: "string" });
    const version = meta.get("formatVersion");
    if (version === undefined) {
      await meta.put("formatVersion", String(FORMAT_VERSION));
    } else if (Number(version) !== FORMAT_VERSION) {
      await root.close();
      throw new Error(`its jobs are in format ${version}, but this release reads format ${FORMAT_VERSION}`);
    }
    return new LmdbStore(root);
  }

  create({ job, request, requestDigest, keyDigest }: NewJob): Promise<{ id: string; requestDigest: string }> {
    // A child transaction is undone as a whole if it throws; a plain one would keep what it had written.
    return this.root.childTransaction(() => {
      const firstId = keyDigest === "" ? undefined : this.keys.get(keyDigest);
      if (firstId !== undefined) return { id: firstId, requestDigest: this.record(firstId)!.requestDigest };
      if (keyDigest !== "") this.keys.putSync(keyDigest, job.id);
      this.requests.putSync(job.id, request);
      this.putRecord({ summary: job, requestDigest, keyDigest });
      return { id: job.id, requestDigest };
    });
  }

  get(id: string, summary: boolean): Job | undefined {
    const job = this.record(id)?.summary;
    if (summary || job?.tour === undefined) return job;
    return { ...job, tour: Tour.decode(this.tours.get(id)!) };
  }

  getRequest(id: string): Uint8Array | undefined {
    return this.requests.get(id);
  }

  getTrace(id: string): Trace_Point[] | undefined {
    return this.jobs.doesExist(id) ? Trace.decode(this.traces.get(id) ?? new Uint8Array(0)).points : undefined;
  }

  list({ size, before = LAST_ID, state }: Page): Job[] {
    const range = { reverse: true, exclusiveStart: true, limit: size };
    const ids =
      state === undefined
        ? this.jobs.getKeys({ ...range, start: before })
        : this.byState.getKeys({ ...range, start: [state, before], end: [state] }).map(([, id]) => id);
    return [...ids].map((id) => this.get(id, true)!);
  }

  /** Oldest first. */
  idsIn(state: Job_State): string[] {
    return [...this.byState.getKeys({ start: [state], end: [state, LAST_ID] })].map(([, id]) => id);
  }

  count(state: Job_State): number {
    return this.byState.getKeysCount({ start: [state], end: [state, LAST_ID] });
  }

  save(job: Job, trace: readonly Trace_Point[] | undefined): Promise<boolean> {
    return this.root.childTransaction(() => {
      const record = this.record(job.id);
      if (record?.summary?.revision !== job.revision - 1) return false;
      this.byState.removeSync([record.summary.state, job.id]);
      this.putRecord({ ...record, summary: summaryOf(job) });
      if (job.tour !== undefined) this.tours.putSync(job.id, Tour.encode(job.tour).finish());
      if (trace !== undefined) this.traces.putSync(job.id, Trace.encode({ points: [...trace] }).finish());
      return true;
    });
  }

  delete(id: string): Promise<boolean> {
    return this.root.childTransaction(() => {
      const record = this.record(id);
      if (record === undefined) return false;
      if (record.keyDigest !== "") this.keys.removeSync(record.keyDigest);
      this.byState.removeSync([record.summary!.state, id]);
      for (const table of [this.jobs, this.requests, this.tours, this.traces]) table.removeSync(id);
      return true;
    });
  }

  close(): Promise<void> {
    return this.root.close();
  }

  private record(id: string): StoredJob | undefined {
    const bytes = this.jobs.get(id);
    return bytes && StoredJob.decode(bytes);
  }

  private putRecord(record: StoredJob & { summary: Job }): void {
    const { id, state } = record.summary;
    this.jobs.putSync(id, StoredJob.encode(record).finish());
    this.byState.putSync([state, id], "");
  }
}
