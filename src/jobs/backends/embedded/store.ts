import { BYTES_PER_TURN } from "../../../bytes.js";
import { isStoreFull } from "../../../errors.js";
import { decodeTour, encodeTour } from "../../../formats/proto/tour-in-turns.js";
import { StoredJob } from "../../../gen/roundsman/store/v1/store.js";
import { type Job, type Job_State, Trace } from "../../../gen/roundsman/v1/solver.js";
import { hasEnded } from "../../../job-state.js";
import { summaryOf } from "../../job.js";
import type { Besides, Creation, JobRecord, JobStore, NewJob, Page, Room } from "../backend.js";
import { resultBytesOf } from "../result-size.js";
import type { Space } from "./space.js";
import { ANY_STATE, explained, ownerKey, readInTurns, type Tables } from "./tables.js";
import { Unfinished } from "./unfinished.js";

/** Sorts after every job id. */
const LAST_ID = "~";

const allUnder = (...prefix: string[]) => ({ start: prefix, end: [...prefix, LAST_ID] });

interface Hooks {
  onCreate(id: string, owner: string): void;
  onChange(id: string): void;
}

export class LmdbStore implements JobStore {
  readonly unfinished = new Unfinished();
  private lastLoneDelete: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly tables: Tables,
    private readonly space: Space,
    private readonly hooks: Hooks,
  ) {
    // A job that is RUNNING at start-up was left behind by a process that died. It is listed first, to run first.
    for (const state of ["RUNNING", "QUEUED"]) {
      for (const [, id] of tables.byState.getKeys(allUnder(state))) {
        const { owner, summary } = tables.record(id)!;
        this.unfinished.add(id, { owner, resultBytes: resultBytesOf(summary!) });
      }
    }
  }

  async create(newJob: NewJob, room: Room): Promise<Creation> {
    const { job, owner, request, keyDigest } = newJob;
    // A repeat needs no room, so it is answered on a full disk too.
    const first = this.firstWith(keyDigest);
    if (first !== undefined) return first;
    const resultBytes = this.unfinished.resultBytes + resultBytesOf(job);
    try {
      const created = await this.space.forNewJob(request.length, resultBytes, () => this.insert(newJob, room));
      if ("id" in created && created.id === job.id) this.hooks.onCreate(job.id, owner);
      return created;
    } catch (error) {
      this.unfinished.delete(job.id);
      throw error;
    }
  }

  async lackOfRoom({ owner, keyDigest }: Pick<NewJob, "owner" | "keyDigest">, room: Room) {
    return this.firstWith(keyDigest) === undefined ? this.unfinished.lackOfRoom(owner, room) : undefined;
  }

  async get(id: string, summary: boolean): Promise<JobRecord | undefined> {
    const record = this.tables.record(id);
    if (record === undefined) return undefined;
    const job = record.summary!;
    const tour = summary || job.tour === undefined ? job.tour : await decodeTour(this.tables.tours.get(id)!);
    return { job: { ...job, tour }, owner: record.owner, deaths: record.deaths, spentMs: record.spentMs };
  }

  async measureRequest(id: string) {
    return this.tables.requests.getBinaryFast(id)?.length;
  }

  getRequest(id: string) {
    return readInTurns(this.tables.requests, id);
  }

  getRoads(id: string) {
    return readInTurns(this.tables.roads, id);
  }

  async putRoads(id: string, table: Uint8Array) {
    const { tables } = this;
    await this.space.forSave(table.length, () => explained(tables.roads.put(id, table)));
    await tables.write(() => tables.jobs.doesExist(id) || tables.roads.removeSync(id));
  }

  async getTrace(id: string) {
    const { jobs, traces } = this.tables;
    return jobs.doesExist(id) ? Trace.decode(traces.get(id) ?? new Uint8Array(0)).points : undefined;
  }

  async list({ owner, size, before = LAST_ID, state }: Page) {
    const end = [ownerKey(owner), state ?? ANY_STATE];
    const range = { start: [...end, before], end, reverse: true, exclusiveStart: true, limit: size };
    return [...this.tables.byOwner.getKeys(range)].map(([, , id]) => this.tables.record(id)!.summary!);
  }

  async count(state: Job_State) {
    return this.tables.byState.getKeysCount(allUnder(state));
  }

  async endedBefore(time: number, most: number) {
    return [...this.tables.byEnd.getKeys({ end: [time], limit: most })].map(([, id]) => id);
  }

  async save(job: Job, { trace, deaths }: Besides = {}) {
    const { tables } = this;
    const tourBytes = job.tour && (await encodeTour(job.tour));
    const traceBytes = trace && Trace.encode({ points: [...trace] }).finish();
    const change = () => {
      const old = tables.record(job.id);
      if (old?.summary?.revision !== job.revision - 1) return false;
      const record = { ...old, summary: summaryOf(job), deaths: deaths ?? old.deaths, keptSince: +(job.endTime ?? 0) };
      tables.putRecord(record);
      if (old.summary.state !== job.state) {
        tables.unindex(old);
        tables.index(record);
      }
      if (tourBytes !== undefined) tables.tours.putSync(job.id, tourBytes);
      if (traceBytes !== undefined) tables.traces.putSync(job.id, traceBytes);
      return true;
    };
    const bytes = (tourBytes?.length ?? 0) + (traceBytes?.length ?? 0);
    if (!(await this.space.forSave(bytes, () => tables.write(change)))) return false;
    if (hasEnded(job)) this.unfinished.delete(job.id);
    this.hooks.onChange(job.id);
    return true;
  }

  checkpoint(id: string, revision: number, spentMs: number) {
    const { tables } = this;
    const change = () => {
      const record = tables.record(id);
      if (record?.summary?.revision !== revision) return false;
      tables.putRecord({ ...record, spentMs });
      return true;
    };
    return this.space.forSave(0, () => tables.write(change));
  }

  async delete(id: string) {
    const isDeleted = await this.remove(id).catch((error: unknown) => {
      if (!isStoreFull(error)) throw error;
      // lmdb commits concurrent writes together, and many deletes at once can need more pages than are kept back.
      const alone = this.lastLoneDelete.then(() => this.remove(id));
      this.lastLoneDelete = alone.catch(() => {});
      return alone;
    });
    this.unfinished.delete(id);
    if (isDeleted) this.hooks.onChange(id);
    return isDeleted;
  }

  private firstWith(keyDigest: string): Creation | undefined {
    const id = keyDigest === "" ? undefined : this.tables.keys.get(keyDigest);
    return id === undefined ? undefined : { id, requestDigest: this.tables.record(id)!.requestDigest };
  }

  private async insert({ job, request, ...fields }: NewJob, room: Room): Promise<Creation> {
    const { tables, unfinished } = this;
    const { owner, keyDigest, requestDigest } = fields;
    // A transaction copies its data on the main thread, but a lone put does so on lmdb's writer thread. So a large
    // request is written first, by itself.
    const isWrittenFirst = request.length > BYTES_PER_TURN;
    if (isWrittenFirst) await explained(tables.requests.put(job.id, request));
    return tables.write((): Creation => {
      const full = unfinished.lackOfRoom(owner, room);
      const refusal = this.firstWith(keyDigest) ?? (full && { full });
      if (refusal !== undefined) {
        tables.requests.removeSync(job.id);
        return refusal;
      }
      if (keyDigest !== "") tables.keys.putSync(keyDigest, job.id);
      if (!isWrittenFirst) tables.requests.putSync(job.id, request);
      const record = { ...StoredJob.create(fields), summary: job };
      tables.putRecord(record);
      tables.index(record);
      unfinished.add(job.id, { owner, resultBytes: resultBytesOf(job) });
      return { id: job.id, requestDigest };
    });
  }

  private remove(id: string): Promise<boolean> {
    const { tables } = this;
    return tables.write(() => {
      const record = tables.record(id);
      if (record === undefined) return false;
      if (record.keyDigest !== "") tables.keys.removeSync(record.keyDigest);
      tables.unindex(record);
      for (const table of [tables.jobs, tables.requests, tables.roads, tables.tours, tables.traces])
        table.removeSync(id);
      return true;
    });
  }
}
