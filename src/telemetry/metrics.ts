import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";

const PREFIX = "roundsman_";
const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120, 600, 3600];

/**
 * Gauges that prom-client names like counters, which promtool refuses. The same counts remain in its gauges by type.
 */
const MISNAMED = ["nodejs_active_handles_total", "nodejs_active_requests_total", "nodejs_active_resources_total"];

/** Every metric of the service. Each label has a small, fixed set of values. */
export function createMetrics() {
  const registry = new Registry();
  const describe = <Label extends string>(name: string, help: string, labelNames: Label[] = []) => ({
    name: PREFIX + name,
    help,
    labelNames,
    registers: [registry],
  });
  const seconds = <Label extends string>(name: string, help: string, labels: Label[]) =>
    new Histogram({ ...describe(`${name}_seconds`, help, labels), buckets: SECONDS });
  const byCall = ["transport" as const, "route" as const, "status" as const];
  const endedJobs = new Counter(describe("jobs_ended_total", "Jobs ended, stored or direct.", ["lane", "state"]));
  // Start these series at 0. One that first appears at 1 shows no increase, so an alert would miss the first failure.
  for (const lane of ["direct", "stored"]) endedJobs.inc({ lane, state: "FAILED" }, 0);

  return {
    registry,
    requests: new Counter(describe("requests_total", "Calls answered.", byCall)),
    requestDuration: seconds("request_duration", "Time from a call's arrival to its end.", byCall),
    openStreams: new Gauge(describe("open_streams", "Streams open now.", ["transport"])),
    uploadBytes: new Gauge(
      describe("upload_bytes", "Bytes of requests that no worker has taken, and of large replies not yet sent."),
    ),
    storeUp: new Gauge(describe("store_up", "Whether the store of jobs answers.")),
    storedJobs: new Gauge(describe("jobs", "Stored jobs.", ["state"])),
    endedJobs,
    queueDepth: new Gauge(describe("queue_depth", "Tasks waiting for a worker.", ["lane"])),
    queueWait: seconds("queue_wait", "Time from a job's creation until a worker took it.", ["lane"]),
    workers: new Gauge(describe("workers", "Workers for searches.")),
    busyWorkers: new Gauge(describe("busy_workers", "Workers searching now.")),
    solveDuration: seconds("solve_duration", "Time that a job spent on a worker.", ["family", "size"]),
    firstTour: seconds("first_tour", "Time on a worker until a job's first tour.", ["family", "size"]),
    evaluations: new Counter(describe("evaluations_total", "Tours built or changed.", ["family"])),
    roadCalls: seconds("roads_call", "Calls to a routing engine, and their time.", ["profile", "call", "outcome"]),
    roadCells: new Counter(
      describe("roads_cells_total", "Legs taken from an engine or from the cache.", ["profile", "source"]),
    ),
  };
}

export type Metrics = ReturnType<typeof createMetrics>;

/** Adds the metrics of the Node.js process. Their monitors cannot be stopped, so only a server should call this. */
export function addProcessMetrics({ registry }: Metrics): void {
  collectDefaultMetrics({ register: registry, prefix: PREFIX });
  for (const name of MISNAMED) registry.removeSingleMetric(PREFIX + name);
  // A scrape would miss a short peak, and that is what a memory limit must allow for.
  new Gauge({
    name: `${PREFIX}process_peak_resident_memory_bytes`,
    help: "The most resident memory since the start.",
    registers: [registry],
    collect() {
      this.set(1024 * process.resourceUsage().maxRSS);
    },
  });
}
