/** The layout of the store in Redis. The Lua scripts build their key names with the same functions. */
export const PREFIX = "roundsman";
export const FORMAT_VERSION = 2;

/** Stands for every state in `owned`. */
export const ANY_STATE = "*";

export const keys = {
  format: `${PREFIX}:format`,
  /** A hash: the summary, tour and trace in protobuf, and the other fields as text. */
  job: (id: string) => `${PREFIX}:job:${id}`,
  request: (id: string) => `${PREFIX}:request:${id}`,
  /** A road table, in the layout of `RoadTable`. */
  roads: (id: string) => `${PREFIX}:roads:${id}`,
  /** A hash from the digest of an idempotency key to a job id. */
  idempotency: `${PREFIX}:idempotency`,
  /** Sorted sets of job ids. All scores are 0, so they sort by id, which is by time of creation. */
  owned: (owner: string, state: string) => `${PREFIX}:owned:${owner}:${state}`,
  inState: (state: string) => `${PREFIX}:state:${state}`,
  /** A sorted set of ids, by when they ended. */
  ended: `${PREFIX}:ended`,
  /** A set of the ids that are stored, and not known to be in the queue. */
  unqueued: `${PREFIX}:unqueued`,
  /** The turn of the job that started last. It exists only while jobs are QUEUED. */
  turn: `${PREFIX}:turn`,
  /** The bytes that unfinished jobs may yet save. It exists only while there are such jobs. */
  resultBytes: `${PREFIX}:result-bytes`,
  /** A hash from a replica's id to the time of its last report and its load. */
  replicas: `${PREFIX}:replicas`,
};

export const channels = {
  changed: (id: string) => `${PREFIX}:changed:${id}`,
  /** Each message is a job's id. */
  cancel: `${PREFIX}:cancel`,
  /** Wakes the replicas that have an idle worker. */
  queued: `${PREFIX}:queued`,
};
