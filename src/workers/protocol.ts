import type { MessagePort } from "node:worker_threads";
import type { Fault } from "../errors.js";
import type { Payload } from "../formats/read/payload.js";
import type { TourFile } from "../formats/write/formats.js";
import type { Encoding } from "../formats/write/job-stops.js";
import type { TourFormat } from "../formats/write/names.js";
import type { ComputingTimes, VroomReply } from "../formats/write/vroom/reply.js";
import type { Effort, Inspection, Job, Job_StopReason, Trace_Point } from "../gen/roundsman/v1/solver.js";
import type { PricedTour } from "../problem/price.js";
import type { SkippedStop } from "../problem/skipped.js";
import type { Ceilings } from "../request/ceilings.js";
import type { RoadQuery } from "../request/road-query.js";
import type { RoadTable } from "../request/road-table.js";
import type { Briefing } from "../solver/parallel/team.js";
import type { Lane, Seat } from "./lanes.js";

/** What a worker can be asked, and what it answers. */
export interface Tasks {
  /** Checks a request for storing. */
  admit: { input: RequestInput; output: Admission };
  /** Reads what a stored request asks of a routing engine. */
  readRoadQuery: { input: { payload: Payload }; output: RoadQuery };
  evaluate: {
    /** With `asSentWithout`, the order is that in which the stops were sent, less those. */
    input: RequestInput & { asSentWithout?: readonly number[] | undefined };
    output: Evaluated;
  };
  inspect: { input: { payload: Payload }; output: Inspection };
  /** Writes a tour, which comes in protobuf, as a file. */
  write: { input: { payload: Payload; tour: Uint8Array; format: TourFormat }; output: TourFile };
  /** The reply to a VROOM request, or undefined if the tour is late when it is timed as VROOM does. */
  answerVroom: { input: { payload: Payload; tour: Uint8Array; times: ComputingTimes }; output: VroomReply | undefined };
  listStops: { input: { payload: Payload; encoding: Encoding }; output: Uint8Array };
  solve: { input: SolveInput; output: Ending };
  /** Helps with a job that another thread leads. Helpers are numbered from 1. */
  assist: { input: { briefing: Briefing; helper: number }; output: undefined };
}

export type TaskName = keyof Tasks;

export interface RequestInput {
  readonly payload: Payload;
  readonly roadTable?: RoadTable | undefined;
  /** There is a road profile, which a request with straight lines could have used. */
  readonly hasRoads?: boolean;
}

export interface SolveInput extends RequestInput {
  /** When the caller gives up, in milliseconds since 1970. */
  readonly deadline?: number | undefined;
  /** Where an earlier run of this job left off. */
  readonly resume?: { readonly order: Int32Array; readonly spent: Effort } | undefined;
  /** Asks for the final tour as a file too, so that the request need not be read again. Not on roads, where the file waits for the polyline. */
  readonly format?: TourFormat | undefined;
}

export interface Evaluated {
  readonly tour: PricedTour;
  readonly skipped: readonly SkippedStop[];
  readonly ids: readonly string[];
  readonly warnings: string[];
}

/** The fields of a job that follow from its request. */
export type JobHeader = Pick<Job, "name" | "algorithm" | "seed" | "stopCount" | "warnings" | "limits" | "objective">;

/** A request that has been checked, and is ready to be stored as a job. */
export interface Admission {
  readonly header: JobHeader;
  /** A SolveRequest in protobuf, with its seed. */
  readonly request: Uint8Array;
  readonly requestDigest: string;
  /** Empty without an idempotency key. */
  readonly keyDigest: string;
  /** Set if the request is on roads. */
  readonly roadProfile: string | undefined;
}

export interface Accepted {
  readonly kind: "accepted";
  readonly header: JobHeader;
  readonly family: string;
  readonly ids: readonly string[];
  readonly summary: boolean;
  readonly roadQuery: RoadQuery | undefined;
}

export interface Improved {
  readonly kind: "improved";
  readonly tour: PricedTour;
  /** Why stops are left out. It takes time to find, so only the last message has it. */
  readonly skipped?: readonly SkippedStop[];
  readonly foundAt: Effort;
  readonly effort: Effort;
  /** Every improvement since the last message, this one included. */
  readonly points: readonly Trace_Point[];
}

export interface Bounded {
  readonly kind: "bounded";
  readonly lowerBound: number;
}

/** Asks for up to `count` helpers, replacing the current ones. Without a briefing, it only dismisses them. */
export interface HelpWanted {
  readonly kind: "help";
  readonly briefing: Briefing | undefined;
  readonly count: number;
}

export type Progress = Accepted | Improved | Bounded;

export interface Ending {
  readonly stopReason: Job_StopReason;
  readonly effort: Effort;
  /** An improvement that was not sent yet. */
  readonly last: Improved | undefined;
  readonly lowerBound: number | undefined;
  readonly file?: TourFile | undefined;
}

export interface Envelope<Name extends TaskName = TaskName> {
  readonly name: Name;
  readonly input: Tasks[Name]["input"];
  /** In shared memory, since a busy worker receives no messages. Non-zero means stop. */
  readonly stopFlag: Int32Array;
  readonly progress: MessagePort;
}

/** A task's result. An error thrown across threads loses its custom fields, so a refusal travels as data. */
export type Reply<Name extends TaskName = TaskName> =
  | { readonly kind: "done"; readonly output: Tasks[Name]["output"] }
  | { readonly kind: "refused"; readonly fault: Fault }
  | { readonly kind: "needsRoads"; readonly query: RoadQuery; readonly payload: Payload }
  | { readonly kind: "stopped" };

export interface ThreadSettings {
  readonly ceilings: Ceilings;
  readonly warmUp: boolean;
}

export interface ThreadData extends ThreadSettings {
  /** One number, in shared memory: the tasks that the pool has handed out. A warm-up gives way to them. */
  readonly running: Int32Array;
}

/** What a thread posts once it has warmed up, or at once if it is not to. */
export const WARM = "warm";

/** A task was stopped before it had an answer. */
export class TaskStopped extends Error {}

/** A request turned out to be on roads, and its task was given no table. The payload comes back for the next try. */
export class RoadsNeeded extends Error {
  constructor(
    readonly query: RoadQuery,
    readonly payload: Payload,
  ) {
    super();
  }
}

export interface RunOptions {
  readonly lane: Lane;
  /** Callers take turns in a lane. */
  readonly caller?: string;
  /** A seat in the lane that the task already holds. */
  readonly seat?: Seat | undefined;
  /** Stops the task. One that has no answer by then rejects with TaskStopped. */
  readonly signal: AbortSignal;
  readonly onStart?: () => void;
  readonly onProgress?: (progress: Progress) => void;
}

export interface TaskRunner {
  run<Name extends TaskName>(
    name: Name,
    input: Tasks[Name]["input"],
    options: RunOptions,
  ): Promise<Tasks[Name]["output"]>;
}
