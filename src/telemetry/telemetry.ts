import type { Logger } from "pino";
import type { Metrics } from "./metrics.js";

export interface Telemetry {
  readonly metrics: Metrics;
  /** Nothing of an instance goes here: no name, id, cost or coordinate, and no message that may quote them. */
  readonly log: Logger;
}
