import { asBuffer } from "../../../bytes.js";
import { isStoreFull, storeFull } from "../../../errors.js";
import { decodeTour, encodeTour } from "../../../formats/proto/tour-in-turns.js";
import { Job, type Job_State, Trace } from "../../../gen/roundsman/v1/solver.js";
import { summaryOf } from "../../job.js";
import type { Besides, Creation, JobRecord, JobStore, NewJob, Page, Room } from "../backend.js";
import { resultBytesOf } from "../result-size.js";
import { ANY_STATE, keys } from "./keys.js";
import type { Link } from "./link.js";

/** How long a stored request or road table is kept if no job claims it. */
const ORPHAN_MS = 600_000;

export class RedisStore implements JobStore {
  constructor(
    private readonly link: Link,
    private readonly onCreate: (id: string, turn: number) => void,
  ) {}

  async create({ job, owner, request, requestDigest, keyDigest }: NewJob, room: Room): Promise<Creation> {
    const { link } = this;
    // If Redis is full, the script still answers a repeat. It refuses a new job, whose request it does not find.
    await link
      .ask(() => link.bulk.set(keys.request(job.id), asBuffer(request), "PX", ORPHAN_MS))
      .catch((error: unknown) => isStoreFull(error) || Promise.reject(error));
    const fields = [job.id, owner, keyDigest, requestDigest, asBuffer(Job.encode(job).finish())];
    const reply = await link.run<Buffer[]>("createJob", ...fields, resultBytesOf(job), room.inAll, room.ofOwner);
    const [first, digest, turn] = reply.map(String);
    if (first === "memory") throw storeFull("Redis");
    if (digest === undefined) return { full: first as keyof Room };
    if (first === job.id) this.onCreate(job.id, Number(turn));
    return { id: first!, requestDigest: digest };
  }

  async lackOfRoom({ owner, keyDigest }: Pick<NewJob, "owner" | "keyDigest">, room: Room) {
    const full = await this.link.run<Buffer | null>("lackOfRoom", owner, keyDigest, room.inAll, room.ofOwner);
    return full?.toString() as keyof Room | undefined;
  }

  async get(id: string, summary: boolean): Promise<JobRecord | undefined> {
    const { link } = this;
    const fields = ["summary", "owner", "deaths", "spentMs", ...(summary ? [] : ["tour"])];
    const [bytes, owner, deaths, spentMs, tour] = await link.ask(() => link.main.hmgetBuffer(keys.job(id), ...fields));
    if (!bytes) return undefined;
    const job = Job.decode(bytes);
    if (tour) job.tour = await decodeTour(tour);
    return { job, owner: String(owner), deaths: Number(deaths), spentMs: Number(spentMs) };
  }

  async measureRequest(id: string) {
    return (await this.link.ask(() => this.link.main.strlen(keys.request(id)))) || undefined;
  }

  async getRequest(id: string) {
    return (await this.link.ask(() => this.link.bulk.getBuffer(keys.request(id)))) ?? undefined;
  }

  async getRoads(id: string) {
    return (await this.link.ask(() => this.link.bulk.getBuffer(keys.roads(id)))) ?? undefined;
  }

  async putRoads(id: string, table: Uint8Array) {
    await this.link.ask(() => this.link.bulk.set(keys.roads(id), asBuffer(table), "PX", ORPHAN_MS));
    await this.link.run("keepRoads", id);
  }

  async getTrace(id: string) {
    const [state, trace] = await this.link.ask(() => this.link.main.hmgetBuffer(keys.job(id), "state", "trace"));
    return state ? Trace.decode(trace ?? new Uint8Array(0)).points : undefined;
  }

  async list({ owner, size, before, state }: Page) {
    const below = before === undefined ? "+" : `(${before}`;
    const summaries = await this.link.run<Buffer[]>("listJobs", keys.owned(owner, state ?? ANY_STATE), below, size);
    return summaries.map((bytes) => Job.decode(bytes));
  }

  count(state: Job_State) {
    return this.link.ask(() => this.link.main.zcard(keys.inState(state)));
  }

  endedBefore(time: number, most: number) {
    return this.link.ask(() => this.link.main.zrangebyscore(keys.ended, "-inf", `(${time}`, "LIMIT", 0, most));
  }

  async save(job: Job, { trace, deaths }: Besides = {}) {
    const { id, revision, state, endTime, tour } = job;
    const fields = [id, revision, state, endTime?.getTime() ?? "", asBuffer(Job.encode(summaryOf(job)).finish())];
    if (tour !== undefined) fields.push("tour", asBuffer(await encodeTour(tour)));
    if (trace !== undefined) fields.push("trace", asBuffer(Trace.encode({ points: [...trace] }).finish()));
    if (deaths !== undefined) fields.push("deaths", deaths);
    return (await this.link.run("saveJob", ...fields)) === 1;
  }

  async checkpoint(id: string, revision: number, spentMs: number) {
    return (await this.link.run("checkpointJob", id, revision, spentMs)) === 1;
  }

  async delete(id: string) {
    return (await this.link.run("deleteJob", id)) === 1;
  }
}
