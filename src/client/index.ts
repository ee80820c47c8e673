export type { TourFormat } from "../formats/write/names.js";
export type {
  Algorithm,
  Effort,
  Evaluation,
  Inspection,
  Job,
  JobStops,
  ListJobsResponse,
  ServiceStatus,
  Tour,
  Trace,
  Violation,
  Visit,
} from "../gen/types/roundsman/v1/solver.js";
export { hasEnded } from "../job-state.js";
export { type CallOptions, type JobOptions, RoundsmanClient, type SolveOptions } from "./client.js";
export { RoundsmanError } from "./error.js";
export type { FileRequest, InstanceRequest, Stop, Submission } from "./submission.js";
