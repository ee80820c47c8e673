import { BYTES_PER_TURN, joinInTurns } from "../../../bytes.js";
import { StoredJob } from "../../../gen/roundsman/store/v1/store.js";
import { type Job, type Job_State, Tour, Trace } from "../../../gen/roundsman/v1/solver.js";
import { UNFINISHED_STATES } from "../../../job-state.js";
import { summaryOf } from "../../job.js";
import type { Besides, Creation, JobRecord, JobStore, NewJob, Page, Room } from "../backend.js";
import { ANY_STATE, explained, ownerKey, type Tables } from "./tables.js";

/** Sorts after every job id. */
const LAST_ID = "~";

const allUnder = (...prefix: string[]) => ({ start: prefix, end: [...prefix, LAST_ID] });

interface Hooks {
  onCreate(id: string): void;
  onChange(id: string): void;
}

export class LmdbStore implements JobStore {
  constructor(
    private readonly tables: Tables,
    private readonly hooks: Hooks,
  ) {}

  async create({ job, request, ...fields }: NewJob, room: Room): Promise<Creation> {
    const { tables } = this;
    const { owner, keyDigest, requestDigest } = fields;
    // A transaction copies its data on the main thread, but a lone put does so on lmdb's writer thread. So a large
    // request is written first, by itself.
    const isWrittenFirst = request.length > BYTES_PER_TURN;
    if (isWrittenFirst) await explained(tables.requests.put(job.id, request));
    const created = await tables.write((): Creation => {
      const firstId = keyDigest === "" ? undefined : tables.keys.get(keyDigest);
      const full = this.lackOfRoom(owner, room);
      if (firstId !== undefined || full !== undefined) tables.requests.removeSync(job.id);
      if (firstId !== undefined) return { id: firstId, requestDigest: tables.record(firstId)!.requestDigest };
      if (full !== undefined) return { full };
      if (keyDigest !== "") tables.keys.putSync(keyDigest, job.id);
      if (!isWrittenFirst) tables.requests.putSync(job.id, request);
      const record = { ...StoredJob.create(fields), summary: job };
      tables.putRecord(record);
      tables.index(record);
      return { id: job.id, requestDigest };
    });
    if ("id" in created && created.id === job.id) this.hooks.onCreate(job.id);
    return created;
  }

  async get(id: string, summary: boolean): Promise<JobRecord | undefined> {
    const record = this.tables.record(id);
    if (record === undefined) return undefined;
    const job = record.summary!;
    const tour = summary || job.tour === undefined ? job.tour : Tour.decode(this.tables.tours.get(id)!);
    return { job: { ...job, tour }, owner: record.owner, deaths: record.deaths, spentMs: record.spentMs };
  }

  async getRequest(id: string) {
    const length = this.tables.requests.getBinaryFast(id)?.length;
    if (length === undefined) return undefined;
    const request = await joinInTurns(this.piecesOf(id), length);
    // The copy is incomplete if the job was deleted while it was being made.
    return request.length === length ? request : undefined;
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

  /** Oldest first. */
  idsIn(state: Job_State): string[] {
    return [...this.tables.byState.getKeys(allUnder(state))].map(([, id]) => id);
  }

  async count(state: Job_State) {
    return this.tables.byState.getKeysCount(allUnder(state));
  }

  async endedBefore(time: number, most: number) {
    return [...this.tables.byEnd.getKeys({ end: [time], limit: most })].map(([, id]) => id);
  }

  async save(job: Job, { trace, deaths }: Besides = {}) {
    const { tables } = this;
    const isSaved = await tables.write(() => {
      const old = tables.record(job.id);
      if (old?.summary?.revision !== job.revision - 1) return false;
      const record = { ...old, summary: summaryOf(job), deaths: deaths ?? old.deaths, keptSince: +(job.endTime ?? 0) };
      tables.putRecord(record);
      if (old.summary.state !== job.state) {
        tables.unindex(old);
        tables.index(record);
      }
      if (job.tour !== undefined) tables.tours.putSync(job.id, Tour.encode(job.tour).finish());
      if (trace !== undefined) tables.traces.putSync(job.id, Trace.encode({ points: [...trace] }).finish());
      return true;
    });
    if (isSaved) this.hooks.onChange(job.id);
    return isSaved;
  }

  checkpoint(id: string, revision: number, spentMs: number) {
    const { tables } = this;
    return tables.write(() => {
      const record = tables.record(id);
      if (record?.summary?.revision !== revision) return false;
      tables.putRecord({ ...record, spentMs });
      return true;
    });
  }

  async delete(id: string) {
    const { tables } = this;
    const isDeleted = await tables.write(() => {
      const record = tables.record(id);
      if (record === undefined) return false;
      if (record.keyDigest !== "") tables.keys.removeSync(record.keyDigest);
      tables.unindex(record);
      for (const table of [tables.jobs, tables.requests, tables.tours, tables.traces]) table.removeSync(id);
      return true;
    });
    if (isDeleted) this.hooks.onChange(id);
    return isDeleted;
  }

  /**
   * The request in pieces. lmdb's view of a value is valid only until the next read, so each piece fetches it again.
   */
  private *piecesOf(id: string): Generator<Uint8Array> {
    for (let at = 0; ; at += BYTES_PER_TURN) {
      const view = this.tables.requests.getBinaryFast(id);
      if (view === undefined || at >= view.length) return;
      yield view.subarray(at, Math.min(view.length, at + BYTES_PER_TURN));
    }
  }

  private lackOfRoom(owner: string, room: Room): keyof Room | undefined {
    const { byState, byOwner } = this.tables;
    const unfinished = (count: (state: string) => number) =>
      UNFINISHED_STATES.reduce((sum, state) => sum + count(state), 0);
    const inAll = unfinished((state) => byState.getKeysCount(allUnder(state)));
    if (inAll >= room.inAll) return "inAll";
    if (inAll < room.ofOwner) return undefined;
    const ofOwner = unfinished((state) => byOwner.getKeysCount(allUnder(ownerKey(owner), state)));
    return ofOwner >= room.ofOwner ? "ofOwner" : undefined;
  }
}
