import { setTimeout as sleep } from "node:timers/promises";
import { asServiceError } from "../errors.js";
import type { Job, Trace_Point } from "../gen/roundsman/v1/solver.js";
import { hasEnded } from "../job-state.js";
import type { RoadTable } from "../request/road-table.js";
import type { Lanes, Seat } from "../workers/lanes.js";
import type { SolveInput } from "../workers/protocol.js";
import type { JobOutcome, JobProcessor, JobRecord } from "./backends/backend.js";
import { failed, needsRoads } from "./job.js";
import { Mailbox } from "./mailbox.js";
import { type FetchParts, fetchRoads, loadRoadTable } from "./road-fetch.js";
import { RoadWaits } from "./road-waits.js";
import { JobRun } from "./run.js";
import { extendTrace } from "./trace.js";
import { JobWriter, RETRY_STORE_MS } from "./writer.js";

/** How often the running time is saved. A crash can add at most this much to a job's time limit. */
const CHECKPOINT_MS = 1000;
/** A job's last save may overlap the next job's search. More would pile up in memory while the store takes no writes. */
const OPEN_JOBS_PER_WORKER = 2;
/**
 * While short jobs follow each other, a few are loaded ahead, or each worker would wait for the store between two. One
 * that gets no worker in this time goes back to the queue, where another replica can take it.
 */
const LOOK_AHEAD = { jobs: 2, ms: 250 };

interface Parts extends FetchParts {
  readonly maxTries: number;
}

/** A job that is loaded and ready to run. */
interface Task {
  readonly record: JobRecord;
  readonly request: Uint8Array;
  readonly roadTable: RoadTable | undefined;
  readonly trace: Trace_Point[];
  readonly seat: Seat;
  /** Aborts when a caller cancels the job. `signal` also aborts at shutdown, and on `abort`. */
  readonly cancel: AbortSignal;
  readonly signal: AbortSignal;
  abort(): void;
}

type State = Pick<JobRecord, "job" | "deaths">;

/** Runs stored jobs. Clients learn of a state from the store alone, so each is saved before it is shown. */
export function createProcessor(parts: Parts): JobProcessor {
  const { lanes } = parts.pool;
  const roadWaits = new RoadWaits(() => lanes.emit("vacancy"));
  let open = 0;
  return {
    vacancy() {
      if (open - roadWaits.total >= OPEN_JOBS_PER_WORKER * lanes.workers + LOOK_AHEAD.jobs) return undefined;
      if (lanes.hasRoomIn("stored")) return lanes.hasIdleWorker ? "idle" : "crowded";
      const isTurningOver = lanes.msSinceLeft("stored") < LOOK_AHEAD.ms;
      return isTurningOver && lanes.waitingIn("stored") < LOOK_AHEAD.jobs ? "soon" : undefined;
    },
    onVacancy: (listener) => void lanes.on("vacancy", listener),
    async run(id, cancel) {
      open++;
      const outcome = await loadAndRun(parts, id, cancel, roadWaits);
      open--;
      lanes.emit("vacancy");
      return outcome;
    },
  };
}

/** Asks for a seat at once, so that no call takes the worker while the job is being loaded. */
function reserveSeat(lanes: Lanes) {
  const wait = new AbortController();
  const timer = lanes.hasRoomIn("stored") ? undefined : setTimeout(() => wait.abort(), LOOK_AHEAD.ms);
  const seat = lanes.enter("stored", wait.signal).finally(() => clearTimeout(timer));
  const giveUp = async () => {
    wait.abort();
    (await seat)?.leave();
  };
  return { seat, giveUp };
}

async function loadAndRun(parts: Parts, id: string, cancel: AbortSignal, roadWaits: RoadWaits): Promise<JobOutcome> {
  const { store, pool, closing, telemetry } = parts;
  const { signal, abort, release } = closing.link(cancel);
  let reservation: ReturnType<typeof reserveSeat> | undefined = reserveSeat(pool.lanes);
  try {
    const [record, request] = await Promise.all([takeOver(parts, id), store.getRequest(id)]);
    if (record === undefined || request === undefined) return "done";
    const roadTable = needsRoads(record.job) ? await loadRoadTable(store, id) : undefined;
    if (needsRoads(record.job) && roadTable === undefined) {
      await reservation.giveUp();
      const waitMs = roadWaits.putOffMs(record.owner);
      if (waitMs !== undefined) return { waitMs };
      return await roadWaits.during(record.owner, fetchRoads(parts, record, request, signal));
    }
    const trace = (record.job.tour && (await store.getTrace(id))) ?? [];
    const seat = await reservation.seat;
    if (seat === undefined) return "unfinished";
    const task = { record, request, roadTable, trace, seat, cancel, signal, abort };
    // From here on the pool leaves the seat, once the thread is really free.
    reservation = undefined;
    return await runAndSave(parts, task, roadWaits);
  } catch (error) {
    telemetry.log.warn({ jobId: id, err: error }, "a job goes back to the queue unsaved");
    if (!closing.begun) await sleep(RETRY_STORE_MS);
    return "unfinished";
  } finally {
    await reservation?.giveUp();
    release();
  }
}

/**
 * Returns the job's record once it is QUEUED, or undefined if it has ended or is gone. A job that is still RUNNING was
 * left by a process that died or stalled. Saving a new revision counts that try, and makes the old process's saves fail
 * if it wakes.
 */
async function takeOver(parts: Parts, id: string): Promise<JobRecord | undefined> {
  for (;;) {
    const record = await parts.store.get(id, false);
    if (record === undefined || hasEnded(record.job)) return undefined;
    if (record.job.state === "QUEUED") return record;
    const { job, deaths } = afterDeath(parts, record, "the process that ran the job died or lost the store");
    await new JobWriter(parts, record.job).save(job, { deaths });
  }
}

async function runAndSave(parts: Parts, task: Task, roadWaits: RoadWaits): Promise<JobOutcome> {
  const { record, request, roadTable, seat, cancel, signal, abort } = task;
  let { trace } = task;
  const { deaths } = record;
  const input = { ...inputOf(record, request), roadTable };
  const run = new JobRun({ ...record.job, roadsProgress: undefined }, { ...parts, metrics: parts.telemetry.metrics });
  const states = new Mailbox<State>();
  const onChange = () => states.put({ job: run.job, deaths });
  const onDrawing = (drawing: Promise<unknown>) => roadWaits.during(record.owner, drawing).catch(() => {});
  const checkpoints = setInterval(() => run.job.state === "RUNNING" && onChange(), CHECKPOINT_MS);
  const searching = run
    .run({ lane: "stored", caller: record.owner, seat, input, signal, onChange, onDrawing })
    .then((job) => ({ job: job.state === "CANCELLED" && !cancel.aborted ? queuedAgain(job) : job, deaths }))
    .catch((error: unknown) => afterFailure(parts, { job: run.job, deaths }, error))
    .then((last) => {
      states.put(last);
      states.close();
    });
  try {
    const writer = new JobWriter(parts, record.job);
    let saved = record.job;
    for await (const state of states) {
      trace = extendTrace(trace, run.takePoints());
      const isOurs = await (state.job === saved
        ? writer.checkpoint((input.resume?.spent.elapsedMs ?? 0) + run.msOnWorker)
        : writer.save(state.job, { trace, deaths: state.deaths }));
      if (!isOurs) break;
      saved = state.job;
    }
    return hasEnded(saved) ? "done" : "unfinished";
  } finally {
    // If a save was rejected, another writer owns the job now, so the search here must stop.
    clearInterval(checkpoints);
    abort();
    await searching;
  }
}

function inputOf({ job: { tour, effort }, spentMs }: JobRecord, bytes: Uint8Array): SolveInput {
  const spent = { ...effort!, elapsedMs: Math.max(effort!.elapsedMs, spentMs) };
  return { payload: { kind: "SolveRequest", bytes }, resume: tour && { order: Int32Array.from(tour.order), spent } };
}

function afterFailure(parts: Parts, state: State, error: unknown): State {
  const { fault, cause } = asServiceError(error);
  parts.telemetry.log.error({ jobId: state.job.id, reason: fault.reason, err: cause }, "a job's run failed");
  // A refusal, such as by a size limit that was lowered after the job was created, would recur on every try.
  if (fault.kind !== "internal") return { ...state, job: failed(state.job, fault.message) };
  return afterDeath(parts, state, fault.message);
}

function afterDeath({ maxTries }: Parts, { job, deaths: before }: State, cause: string): State {
  const deaths = before + 1;
  return { job: deaths < maxTries ? queuedAgain(job) : failed(job, `${cause} (try ${deaths} of ${maxTries})`), deaths };
}

function queuedAgain(job: Job): Job {
  return { ...job, state: "QUEUED", stopReason: "STOP_REASON_UNSPECIFIED", endTime: undefined };
}
