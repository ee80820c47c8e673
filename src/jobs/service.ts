import { shuttingDown } from "../errors.js";
import type { Payload } from "../formats/payload.js";
import type { Evaluation, Job, ListAlgorithmsResponse, ServiceStatus } from "../gen/roundsman/v1/solver.js";
import { listAlgorithms } from "../solver/algorithms.js";
import type { Telemetry } from "../telemetry/telemetry.js";
import { VERSION } from "../version.js";
import type { WorkerPool } from "../workers/pool.js";
import { TaskStopped, type Tasks } from "../workers/protocol.js";
import type { JobBackend } from "./backend.js";
import { Closing } from "./closing.js";
import { type Call, DirectJobs } from "./direct.js";
import { checkDownload, type Download, type WantedFile } from "./download.js";
import { JOB_STATES, toTour } from "./job.js";
import { createProcessor } from "./processor.js";
import { StoredJobs } from "./stored.js";

/** Every call of the API. The transports only translate to and from it. */
export class Service {
  readonly direct: DirectJobs;
  readonly stored: StoredJobs;
  private readonly closing = new Closing();

  constructor(
    private readonly pool: WorkerPool,
    private readonly backend: JobBackend,
    private readonly telemetry: Telemetry,
  ) {
    this.direct = new DirectJobs(pool, telemetry.metrics, this.closing);
    this.stored = new StoredJobs(backend, telemetry.metrics, this.closing);
  }

  /** Begins to run stored jobs, those left by an earlier process first. */
  start(): Promise<void> {
    const { backend, pool, telemetry, closing } = this;
    return backend.consume(pool.lanes.workers, createProcessor({ backend, pool, telemetry, closing }));
  }

  /** Refuses new work, ends open calls with their best tours, and hands stored jobs back to the queue. */
  stop(): Promise<void> {
    const handedBack = this.backend.stopConsuming();
    this.closing.begin();
    return handedBack;
  }

  checkReady(): void {
    this.closing.refuseIfBegun();
  }

  async createJob(payload: Payload, call: Call): Promise<Job> {
    return this.stored.create(await this.read("admit", { payload }, call));
  }

  async evaluate(payload: Payload, call: Call): Promise<Evaluation> {
    const { tour, ids, warnings } = await this.read("evaluate", { payload }, call);
    return { tour: toTour(tour, ids), warnings };
  }

  /** A stored job's best tour so far. */
  async download(id: string, wanted: WantedFile, call: Call): Promise<Download> {
    const job = await this.stored.get({ id, summary: false });
    const order = Int32Array.from(checkDownload(job, wanted).order);
    const payload = await this.stored.request(id);
    return { job, file: await this.read("write", { payload, order, format: wanted.format }, call) };
  }

  listAlgorithms(): ListAlgorithmsResponse {
    return { algorithms: listAlgorithms() };
  }

  async status(): Promise<ServiceStatus> {
    const { lanes } = this.pool;
    const queuedJobs = (await this.backend.count("QUEUED")) + lanes.waitingIn("direct");
    return { version: VERSION, workers: lanes.workers, busyWorkers: lanes.busyWorkers, queuedJobs };
  }

  /** In Prometheus's text format. Gauges of the pool and the store are read now, so they cannot drift. */
  async scrapeMetrics(): Promise<string> {
    const { lanes } = this.pool;
    const { metrics } = this.telemetry;
    metrics.workers.set(lanes.workers);
    metrics.busyWorkers.set(lanes.busyWorkers);
    for (const lane of ["reading", "direct"] as const) metrics.queueDepth.set({ lane }, lanes.waitingIn(lane));
    for (const state of JOB_STATES) {
      const count = await this.backend.count(state);
      metrics.storedJobs.set({ state }, count);
      if (state === "QUEUED") metrics.queueDepth.set({ lane: "stored" }, count);
    }
    return metrics.registry.metrics();
  }

  private async read<Name extends "admit" | "evaluate" | "write">(name: Name, input: Tasks[Name]["input"], call: Call) {
    const { signal, release } = this.closing.link(call.signal);
    try {
      return await this.pool.run<Name>(name, input, { lane: "reading", signal });
    } catch (error) {
      // If the caller hung up instead, nobody reads this.
      throw error instanceof TaskStopped ? shuttingDown() : error;
    } finally {
      release();
    }
  }
}
