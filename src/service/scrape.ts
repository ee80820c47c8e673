import type { Gate } from "../access/gate.js";
import { JOB_STATES } from "../job-state.js";
import type { JobStore } from "../jobs/backends/backend.js";
import type { Metrics } from "../telemetry/metrics.js";
import type { Lanes } from "../workers/lanes.js";

/** The metrics in Prometheus's text format. Gauges are read now, so they cannot drift. */
export async function scrape(metrics: Metrics, lanes: Lanes, gate: Gate, store: JobStore): Promise<string> {
  const counts = await Promise.all(JOB_STATES.map((state) => store.count(state))).catch(() => undefined);
  metrics.storeUp.set(counts === undefined ? 0 : 1);
  // An old count would mislead an autoscaler, so there is none while the store is away.
  metrics.storedJobs.reset();
  metrics.queueDepth.reset();
  counts?.forEach((count, i) => {
    metrics.storedJobs.set({ state: JOB_STATES[i]! }, count);
    if (JOB_STATES[i] === "QUEUED") metrics.queueDepth.set({ lane: "stored" }, count);
  });
  for (const lane of ["reading", "direct"] as const) metrics.queueDepth.set({ lane }, lanes.waitingIn(lane));
  metrics.workers.set(lanes.workers);
  metrics.busyWorkers.set(lanes.busyWorkers);
  metrics.uploadBytes.set(gate.uploads.held);
  return metrics.registry.metrics();
}
