import { copyInTurns } from "../bytes.js";
import { asServiceError } from "../errors.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import { hasEnded } from "../job-state.js";
import type { RoadTable } from "../request/road-table.js";
import type { Roads } from "../roads/roads.js";
import type { WorkerPool } from "../workers/pool.js";
import { TaskStopped } from "../workers/protocol.js";
import type { JobOutcome, JobRecord, JobStore } from "./backends/backend.js";
import { repeat } from "./housekeeping.js";
import { failed } from "./job.js";
import { JobWriter, type WriterParts } from "./writer.js";

const SAVE_PROGRESS_MS = 250;
/** A job waits a quarter of the time that it has waited so far, within these bounds. */
const WAIT_MS = { least: 1000, most: 30_000 };
const WAITING = "waiting to try again: ";

export interface FetchParts extends WriterParts {
  readonly pool: WorkerPool;
  readonly roads: Roads;
  /** For how long a job tries a sick engine before it fails. */
  readonly roadsRetryMs: number;
}

export async function loadRoadTable(store: JobStore, id: string): Promise<RoadTable | undefined> {
  const bytes = await store.getRoads(id);
  return bytes && new Int32Array((await copyInTurns(bytes, "shared")).buffer);
}

/**
 * Fetches and stores a job's road table. The job stays QUEUED and holds no worker. Afterwards it goes to the front of
 * the queue, for whichever replica has a worker free.
 */
export async function fetchRoads(
  parts: FetchParts,
  record: JobRecord,
  request: Uint8Array,
  signal: AbortSignal,
): Promise<JobOutcome> {
  const { store, pool, roads, closing } = parts;
  const { owner: caller, job: stored } = record;
  const writer = new JobWriter(parts, stored);
  const own = closing.link(signal);
  const startedAt = performance.now();
  const startTime = stored.startTime ?? new Date();
  const stateWith = (fields: Partial<Job>): Job => ({
    ...stored,
    startTime,
    roadsProgress: undefined,
    warnings: stored.warnings.filter((warning) => !warning.startsWith(WAITING)),
    effort: { ...stored.effort!, roadsMs: stored.effort!.roadsMs! + performance.now() - startedAt },
    ...fields,
  });
  let roadsProgress = 0;
  let stopSaving = async () => {};
  try {
    const payload = { kind: "SolveRequest", bytes: request } as const;
    const query = await pool.run("readRoadQuery", { payload }, { lane: "reading", caller, signal: own.signal });
    // A job's last try is always a real one.
    if (Date.now() - +startTime < parts.roadsRetryMs) roads.profile(query.profile).refuseIfSick();
    // A save fails once the job is cancelled, deleted or taken over.
    const saveProgress = async () => (await writer.save(stateWith({ roadsProgress }), {})) || own.abort();
    stopSaving = repeat(SAVE_PROGRESS_MS, saveProgress, own.abort);
    const table = await roads.table(query, { caller, signal: own.signal }, (share) => {
      roadsProgress = share;
    });
    await stopSaving();
    await store.putRoads(stored.id, await copyInTurns(new Uint8Array(table.buffer), "own"));
    await writer.save(stateWith({}), {});
    return "unfinished";
  } catch (error) {
    await stopSaving();
    if (error instanceof TaskStopped) return "unfinished";
    const { state, waitMs } = afterFailure(parts, stateWith({}), error);
    await writer.save(state, {});
    return hasEnded(state) ? "done" : { waitMs };
  } finally {
    own.release();
  }
}

function afterFailure(
  { roadsRetryMs, telemetry }: FetchParts,
  job: Job,
  error: unknown,
): { state: Job; waitMs: number } {
  const { fault, cause } = asServiceError(error);
  telemetry.log.warn({ jobId: job.id, reason: fault.reason, err: cause }, "a job's roads were not fetched");
  const waitedMs = Date.now() - +job.startTime!;
  const waitMs = Math.min(Math.max(WAIT_MS.least, waitedMs / 4), WAIT_MS.most);
  if (!["unavailable", "busy", "internal"].includes(fault.kind)) return { state: failed(job, fault.message), waitMs };
  if (waitedMs >= roadsRetryMs)
    return { state: failed(job, `${fault.message} (tried for ${Math.round(waitedMs / 1000)} s)`), waitMs };
  const until = new Date(+job.startTime! + roadsRetryMs).toISOString();
  return {
    state: {
      ...job,
      warnings: [...job.warnings, `${WAITING}${fault.message}; the job fails if that lasts until ${until}`],
    },
    waitMs,
  };
}
