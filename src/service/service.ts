import { Gate, type GateSettings } from "../access/gate.js";
import { asServiceError, shuttingDown } from "../errors.js";
import type { Payload } from "../formats/read/payload.js";
import type { Encoding } from "../formats/write/job-stops.js";
import type { Evaluation, Job, ListAlgorithmsResponse, ServiceStatus } from "../gen/roundsman/v1/solver.js";
import type { JobBackend, Load } from "../jobs/backends/backend.js";
import type { Call } from "../jobs/call.js";
import { Closing } from "../jobs/closing.js";
import { deleteEndedBefore, repeat } from "../jobs/housekeeping.js";
import { Intake, type QueueSettings } from "../jobs/intake.js";
import { toTour } from "../jobs/job.js";
import { createProcessor } from "../jobs/processor.js";
import { StoredJobs } from "../jobs/stored.js";
import { listAlgorithms } from "../solver/catalogue/catalogue.js";
import type { Telemetry } from "../telemetry/telemetry.js";
import { VERSION } from "../version.js";
import type { WorkerPool } from "../workers/pool.js";
import { type TaskName, TaskStopped, type Tasks } from "../workers/protocol.js";
import { type CallLane, refuseLongWait } from "./admission.js";
import { DirectJobs } from "./direct.js";
import { checkDownload, type Download, type WantedFile } from "./download.js";
import { scrape } from "./scrape.js";

const LOAD_EVERY_MS = 1000;
const EXPIRE_EVERY_MS = 60_000;

export interface ServiceSettings extends GateSettings, QueueSettings {
  readonly role: "all" | "api" | "worker";
  readonly maxTries: number;
  /** 0 keeps ended jobs until they are deleted. */
  readonly keepJobsMs: number;
}

/** Every call of the API. The transports only translate to and from it. */
export class Service {
  readonly gate: Gate;
  readonly direct: DirectJobs;
  readonly stored: StoredJobs;
  private readonly intake: Intake;
  private readonly closing = new Closing();
  private readonly draining = new AbortController();
  private readonly choreStoppers: (() => Promise<void>)[] = [];

  constructor(
    private readonly pool: WorkerPool,
    private readonly backend: JobBackend,
    private readonly telemetry: Telemetry,
    private readonly settings: ServiceSettings,
  ) {
    this.gate = new Gate(settings);
    const { gate, closing } = this;
    const { metrics } = telemetry;
    this.direct = new DirectJobs({ pool, metrics, closing, gate, checkWait: (call) => this.checkWait("direct", call) });
    this.stored = new StoredJobs({ backend, metrics, closing, streams: gate.streams });
    this.intake = new Intake(backend.store, settings);
  }

  /** Begins to run stored jobs, those left by an earlier process first, and to expire ended ones. */
  start(): void {
    const { backend, pool, telemetry, closing } = this;
    const { store } = backend;
    const { role, maxTries, keepJobsMs } = this.settings;
    if (role !== "api") backend.consume(createProcessor({ store, pool, telemetry, closing, maxTries }));
    const onError = (error: unknown) => {
      const { cause } = asServiceError(error);
      if (cause !== undefined) telemetry.log.warn({ err: cause }, "the store could not be kept up");
    };
    this.choreStoppers.push(repeat(LOAD_EVERY_MS, () => backend.exchangeLoad(this.load), onError));
    if (keepJobsMs === 0) return;
    const expire = (stop: AbortSignal) => deleteEndedBefore(store, Date.now() - keepJobsMs, stop);
    this.choreStoppers.push(repeat(Math.min(keepJobsMs, EXPIRE_EVERY_MS), expire, onError));
  }

  /** Aborts when the service no longer wants new calls. */
  get unready(): AbortSignal {
    return this.draining.signal;
  }

  /** Fails readiness, but answers the calls that still come. */
  drain(): void {
    this.draining.abort();
  }

  /** Refuses new work, ends open calls with their best tours, and hands stored jobs back to the queue. */
  async stop(): Promise<void> {
    this.drain();
    const handedBack = this.backend.stopConsuming();
    this.closing.begin();
    await Promise.all([handedBack, ...this.choreStoppers.map((stopChore) => stopChore())]);
  }

  checkReady(): void {
    if (this.unready.aborted) throw shuttingDown();
  }

  /**
   * Refuses a call that would wait too long in its lane. The transports ask before they read a body, so that a refusal
   * is cheap. An operator who sets `maxCalls` bounds the queue by that count instead.
   */
  checkWait(lane: CallLane, call: Call): void {
    if (this.settings.maxCalls === undefined) refuseLongWait(this.pool.lanes, lane, call);
  }

  async createJob(payload: Payload, call: Call): Promise<Job> {
    await this.intake.refuseIfFull(payload, call.caller);
    return this.intake.create(await this.read("admit", { payload }, call), call.caller);
  }

  async evaluate(payload: Payload, call: Call): Promise<Evaluation> {
    const { tour, ids, warnings } = await this.read("evaluate", { payload }, call);
    return { tour: toTour(tour, ids), warnings };
  }

  /** A stored job's best tour so far. */
  async download(id: string, wanted: WantedFile, call: Call): Promise<Download> {
    const { job, payload } = await this.stored.withRequest({ id, summary: false }, call);
    const order = Int32Array.from(checkDownload(job, wanted).order);
    const file = await this.read("write", { payload, order, format: wanted.format }, call);
    call.inFlight?.resize(file.bytes.length);
    return { job, file };
  }

  /** A stored job's stops, as an encoded JobStops message. */
  async stops(id: string, encoding: Encoding, call: Call): Promise<Uint8Array> {
    const { payload } = await this.stored.withRequest({ id, summary: true }, call);
    const stops = await this.read("listStops", { payload, encoding }, call);
    call.inFlight?.resize(stops.length);
    return stops;
  }

  listAlgorithms(): ListAlgorithmsResponse {
    return { algorithms: listAlgorithms() };
  }

  async status(): Promise<ServiceStatus> {
    const { backend, load } = this;
    const [others, queued] = await Promise.all([backend.exchangeLoad(load), backend.store.count("QUEUED")]);
    const sum = (field: keyof Load) => others.reduce((total, other) => total + other[field], load[field]);
    const queuedJobs = queued + sum("waitingCalls");
    return { version: VERSION, workers: sum("workers"), busyWorkers: sum("busyWorkers"), queuedJobs };
  }

  scrapeMetrics(): Promise<string> {
    return scrape(this.telemetry.metrics, this.pool.lanes, this.gate, this.backend.store);
  }

  private get load(): Load {
    const { lanes } = this.pool;
    return { workers: lanes.workers, busyWorkers: lanes.busyWorkers, waitingCalls: lanes.waitingIn("direct") };
  }

  private async read<Name extends TaskName>(name: Name, input: Tasks[Name]["input"], call: Call) {
    this.checkWait("reading", call);
    const claim = this.gate.readings.claim(call.caller, 1);
    const { signal, release } = this.closing.link(call.signal);
    try {
      return await this.pool.run<Name>(name, input, { lane: "reading", caller: call.caller, signal });
    } catch (error) {
      // A task stops on a shutdown or a hang-up. After a hang-up nobody reads the error, so it can name the shutdown.
      throw error instanceof TaskStopped ? shuttingDown() : error;
    } finally {
      claim.release();
      release();
    }
  }
}
