import { ANYONE } from "../access/keys.js";
import { busy, ServiceError } from "../errors.js";
import { digestOf, peekIdempotencyKey } from "../formats/read/idempotency.js";
import type { Payload } from "../formats/read/payload.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import type { Admission } from "../workers/protocol.js";
import type { JobStore, Room } from "./backends/backend.js";
import { noSuchJob } from "./feeds.js";
import { newJob } from "./job.js";

const RETRY_FULL_QUEUE_SECONDS = 5;
/** The check costs a trip to the store, so it is made only for this long after a queue was last found full. */
const CHECK_FIRST_FOR_MS = 60_000;

export interface QueueSettings {
  readonly maxJobs: number;
  readonly maxKeyJobs: number;
}

/** Takes new jobs into the store, within the limits on unfinished jobs and once for each idempotency key. */
export class Intake {
  private lastFullAt = -Infinity;

  constructor(
    private readonly store: JobStore,
    private readonly settings: QueueSettings,
  ) {}

  /** Refuses a request before a worker reads it, so that callers who keep trying a full queue take no worker's time. */
  async refuseIfFull(payload: Payload, owner: string): Promise<void> {
    const key = peekIdempotencyKey(payload);
    if (key === undefined || performance.now() > this.lastFullAt + CHECK_FIRST_FOR_MS) return;
    const room = this.roomOf(owner);
    const full = await this.store.lackOfRoom({ owner, keyDigest: ownKey(owner, key && digestOf(key)) }, room);
    if (full !== undefined) throw this.queueFull(full, room);
  }

  async create({ header, request, requestDigest, keyDigest, roadProfile }: Admission, owner: string): Promise<Job> {
    const job = { ...newJob(), ...header };
    if (roadProfile !== undefined) job.effort = { ...job.effort!, roadsMs: 0 };
    const room = this.roomOf(owner);
    const created = await this.store.create(
      { job, owner, request, requestDigest, keyDigest: ownKey(owner, keyDigest) },
      room,
    );
    if ("full" in created) throw this.queueFull(created.full, room);
    if (created.id === job.id) return job;
    if (created.requestDigest !== requestDigest) {
      const message = `this idempotency key belongs to job ${created.id}, whose request was another`;
      throw new ServiceError({ kind: "alreadyExists", reason: "KEY_REUSED", field: "idempotencyKey", message });
    }
    const first = await this.store.get(created.id, false);
    if (first === undefined) throw noSuchJob(created.id);
    return first.job;
  }

  private queueFull(limit: keyof Room, room: Room): ServiceError {
    this.lastFullAt = performance.now();
    const [reason, holder] = limit === "inAll" ? ["QUEUE_FULL", "the service"] : ["TOO_MANY_JOBS", "a key"];
    return busy(reason, `${holder} may have at most ${room[limit]} unfinished jobs`, RETRY_FULL_QUEUE_SECONDS);
  }

  private roomOf(owner: string): Room {
    const { maxJobs, maxKeyJobs } = this.settings;
    return { inAll: maxJobs, ofOwner: owner === ANYONE ? maxJobs : maxKeyJobs };
  }
}

const ownKey = (owner: string, keyDigest: string) =>
  keyDigest === "" || owner === ANYONE ? keyDigest : `${owner}:${keyDigest}`;
