import type { Metrics } from "./metrics.js";

const ignore = () => {};
const UNCOUNTED = { inc: ignore, observe: ignore, startTimer: () => ignore };

/** For a process that nobody scrapes, which so need not load Prometheus's client. */
export const NO_METRICS = new Proxy({}, { get: () => UNCOUNTED }) as Metrics;
