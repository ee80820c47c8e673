import { Gate, type GateSettings } from "../access/gate.js";
import { asServiceError, ServiceError, shuttingDown } from "../errors.js";
import type { Payload } from "../formats/read/payload.js";
import type { Encoding } from "../formats/write/job-stops.js";
import type { Evaluation, Inspection, Job, ListAlgorithmsResponse, ServiceStatus } from "../gen/roundsman/v1/solver.js";
import type { JobBackend, Load } from "../jobs/backends/backend.js";
import type { Call } from "../jobs/call.js";
import { Closing } from "../jobs/closing.js";
import { deleteEndedBefore, repeat } from "../jobs/housekeeping.js";
import { Intake, type QueueSettings } from "../jobs/intake.js";
import { createProcessor } from "../jobs/processor.js";
import { StoredJobs } from "../jobs/stored.js";
import type { DirectionsQuery } from "../roads/directions.js";
import type { Directions } from "../roads/engine.js";
import type { Roads } from "../roads/roads.js";
import { listAlgorithms } from "../solver/catalogue/catalogue.js";
import type { Telemetry } from "../telemetry/telemetry.js";
import { VERSION } from "../version.js";
import type { WorkerPool } from "../workers/pool.js";
import type { Tasks } from "../workers/protocol.js";
import { type CallLane, refuseLongWait } from "./admission.js";
import { DirectJobs } from "./direct.js";
import type { Download, WantedFile } from "./download.js";
import { Pacer } from "./pacer.js";
import { Reader } from "./reader.js";
import { scrape } from "./scrape.js";

const LOAD_EVERY_MS = 1000;
const EXPIRE_EVERY_MS = 60_000;

export interface ServiceSettings extends GateSettings, QueueSettings {
  readonly role: "all" | "api" | "worker";
  readonly maxTries: number;
  readonly roadsRetryMs: number;
  /** 0 keeps ended jobs until they are deleted. */
  readonly keepJobsMs: number;
  readonly basemapUrl: string;
  readonly basemapCredit: string;
}

/** Every call of the API. The transports only translate to and from it. */
export class Service {
  readonly gate: Gate;
  readonly direct: DirectJobs;
  readonly stored: StoredJobs;
  private readonly reader: Reader;
  private readonly intake: Intake;
  private readonly pacer = new Pacer();
  private readonly closing = new Closing();
  private readonly draining = new AbortController();
  private isWarm = false;
  private readonly choreStoppers: (() => Promise<void>)[] = [];

  constructor(
    private readonly pool: WorkerPool,
    private readonly backend: JobBackend,
    private readonly roads: Roads,
    private readonly telemetry: Telemetry,
    private readonly settings: ServiceSettings,
  ) {
    this.gate = new Gate(settings);
    const { gate, closing } = this;
    const { metrics } = telemetry;
    this.direct = new DirectJobs({
      pool,
      roads,
      metrics,
      closing,
      gate,
      checkWait: (call) => this.checkWait("direct", call),
    });
    this.stored = new StoredJobs({ backend, metrics, closing, streams: gate.streams });
    this.reader = new Reader({ pool, roads, gate, closing, checkWait: (call) => this.checkWait("reading", call) });
    this.intake = new Intake(backend.store, settings);
  }

  /** Begins to run stored jobs, those left by an earlier process first, and to expire ended ones. */
  start(): void {
    const { backend, pool, roads, telemetry, closing } = this;
    const { store } = backend;
    const { role, maxTries, roadsRetryMs, keepJobsMs } = this.settings;
    if (role !== "api")
      backend.consume(createProcessor({ store, pool, roads, telemetry, closing, maxTries, roadsRetryMs }));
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

  checkServing(): void {
    if (this.unready.aborted) throw shuttingDown();
  }

  /** Resolves once the service is ready. */
  async warmUp(): Promise<void> {
    await this.pool.warmUp();
    this.isWarm = true;
  }

  /** A balancer should hold calls back until the workers are warm, though they would be served. */
  checkReady(): void {
    this.checkServing();
    if (this.isWarm) return;
    throw new ServiceError({
      kind: "unavailable",
      reason: "WARMING_UP",
      message: "the workers are warming up",
      retryAfterSeconds: 1,
    });
  }

  /**
   * The transports ask this before they read a body, so that a refusal is cheap. A call that needs a worker is judged by
   * its wait in that lane. Solve does not queue behind a flood of calls on stored jobs.
   */
  async admit(lane: CallLane | undefined, call: Call): Promise<void> {
    if (lane !== "direct") await this.pacer.turn();
    if (lane !== undefined) this.checkWait(lane, call);
  }

  async createJob(payload: Payload, call: Call): Promise<Job> {
    await this.intake.refuseIfFull(payload, call.caller);
    const admission = await this.reader.read("admit", { payload, hasRoads: this.roads.hasProfiles }, call);
    // This refuses an unknown profile.
    if (admission.roadProfile !== undefined) this.roads.profile(admission.roadProfile);
    return this.intake.create(admission, call.caller);
  }

  evaluate(payload: Payload, call: Call): Promise<Evaluation> {
    return this.reader.evaluate(payload, call);
  }

  async evaluateAsSent(id: string, call: Call): Promise<Evaluation> {
    const { job, payload } = await this.stored.withRequest({ id, summary: false }, call);
    return this.reader.evaluate(payload, call, job.tour?.skipped.map(({ stop }) => stop) ?? []);
  }

  inspect(payload: Payload, call: Call): Promise<Inspection> {
    return this.reader.read("inspect", { payload }, call);
  }

  /** A stored job's best tour so far. */
  async download(id: string, wanted: WantedFile, call: Call): Promise<Download> {
    const { job, payload } = await this.stored.withRequest({ id, summary: false }, call);
    const download = await this.reader.download(job, payload, wanted, call);
    call.inFlight?.resize(download.file.bytes.length);
    return download;
  }

  /** A stored job's stops, as an encoded JobStops message. */
  async stops(id: string, encoding: Encoding, call: Call): Promise<Uint8Array> {
    const { payload } = await this.stored.withRequest({ id, summary: true }, call);
    const stops = await this.reader.read("listStops", { payload, encoding }, call);
    call.inFlight?.resize(stops.length);
    return stops;
  }

  /** An engine's own route through some places, as OSRM describes it. */
  directions(query: DirectionsQuery, call: Call): Promise<Directions | undefined> {
    return this.reader.directions(query, call);
  }

  answerVroom(input: Tasks["answerVroom"]["input"], call: Call): Promise<Tasks["answerVroom"]["output"]> {
    return this.reader.answerVroom(input, call);
  }

  get roadProfiles(): string[] {
    return this.roads.names;
  }

  listAlgorithms(): ListAlgorithmsResponse {
    return { algorithms: listAlgorithms() };
  }

  async status(): Promise<ServiceStatus> {
    const { backend, load } = this;
    const [others, queued] = await Promise.all([backend.exchangeLoad(load), backend.store.count("QUEUED")]);
    const sum = (field: keyof Load) => others.reduce((total, other) => total + other[field], load[field]);
    const queuedJobs = queued + sum("waitingCalls");
    return {
      version: VERSION,
      workers: sum("workers"),
      busyWorkers: sum("busyWorkers"),
      queuedJobs,
      roadProfiles: this.roads.names,
      basemapUrl: this.settings.basemapUrl,
      basemapCredit: this.settings.basemapCredit,
    };
  }

  scrapeMetrics(): Promise<string> {
    return scrape(this.telemetry.metrics, this.pool.lanes, this.gate, this.backend.store);
  }

  /** An operator who sets `maxCalls` bounds the queues by that count instead. */
  private checkWait(lane: CallLane, call: Call): void {
    if (this.settings.maxCalls === undefined) refuseLongWait(this.pool.lanes, lane, call);
  }

  private get load(): Load {
    const { lanes } = this.pool;
    return { workers: lanes.workers, busyWorkers: lanes.busyWorkers, waitingCalls: lanes.waitingIn("direct") };
  }
}
