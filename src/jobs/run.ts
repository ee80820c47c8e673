import type { Payload } from "../formats/read/payload.js";
import { drawsWay, type TourFile } from "../formats/write/formats.js";
import { toTour } from "../formats/write/tour-message.js";
import type { Job, Job_StopReason, Trace_Point } from "../gen/roundsman/v1/solver.js";
import { objectiveOf } from "../job-state.js";
import type { RoadQuery } from "../request/road-query.js";
import type { Roads } from "../roads/roads.js";
import type { Metrics } from "../telemetry/metrics.js";
import { sizeClass } from "../telemetry/size-class.js";
import {
  type Accepted,
  type Ending,
  type Improved,
  type Progress,
  RoadsNeeded,
  type RunOptions,
  type SolveInput,
  type TaskRunner,
  TaskStopped,
} from "../workers/protocol.js";
import { cancelled, withGap, withWarnings } from "./job.js";

/** The most that a search leaves of a deadline, for drawing its way along the roads. At most a quarter of what is left. */
const DRAWING_MS = 1000;

export interface RunParts {
  readonly pool: TaskRunner;
  readonly roads: Roads;
  readonly metrics: Metrics;
}

export interface RunRequest extends Pick<RunOptions, "seat"> {
  readonly lane: "direct" | "stored";
  readonly caller: string;
  readonly input: SolveInput;
  readonly signal: AbortSignal;
  /** Called when a worker takes the job, as its road table comes, and with each better tour. */
  readonly onChange: (run: JobRun) => void;
  /** Called when the search is over, and the job only waits for its polyline. */
  readonly onDrawing?: (drawing: Promise<unknown>) => void;
}

/** One run of a job on a worker. Turns the worker's messages into states of the job. */
export class JobRun {
  /** The final tour as a file, if the input named a format. Set when the job ends. */
  file: TourFile | undefined;
  /** On roads, the request from which that file is still to be written. */
  payload: Payload | undefined;
  private readonly metrics: Metrics;
  private accepted: Accepted | undefined;
  private points: Trace_Point[] = [];
  private countedEvaluations: number;
  private startedAt: number | undefined;

  constructor(
    public job: Job,
    private readonly parts: RunParts,
  ) {
    this.metrics = parts.metrics;
    this.countedEvaluations = job.effort?.evaluations ?? 0;
  }

  /** The request asks for summaries while the job runs. */
  get wantsSummaries(): boolean {
    return this.accepted?.summary ?? false;
  }

  get msOnWorker(): number {
    return this.startedAt === undefined ? 0 : performance.now() - this.startedAt;
  }

  /** The points of the trace since this was last called. */
  takePoints(): Trace_Point[] {
    return this.points.splice(0);
  }

  /** Returns the ended job, which is CANCELLED if the signal stopped it. Throws on a bad request or a failed worker. */
  async run(request: RunRequest): Promise<Job> {
    try {
      const ending = await this.search(request).catch(async (error: unknown) => {
        if (!(error instanceof RoadsNeeded)) throw error;
        return this.search({ ...request, seat: undefined, input: await this.fetchRoads(error, request) });
      });
      if (ending.last !== undefined) this.improve(ending.last);
      this.raiseBound(ending);
      this.file = ending.file;
      this.change({ effort: ending.effort });
      if (ending.stopReason !== "INTERRUPTED") await this.drawWay(request);
      return this.end(ending.stopReason);
    } catch (error) {
      if (!(error instanceof TaskStopped)) throw error;
      this.change({});
      return this.end("INTERRUPTED");
    }
  }

  private async search({ lane, input, onChange, caller, seat, signal }: RunRequest): Promise<Ending> {
    const onStart = () => {
      const now = new Date();
      this.startedAt = performance.now();
      if (this.job.startTime === undefined)
        this.metrics.queueWait.observe({ lane }, Math.max(0, +now - +this.job.createTime!) / 1000);
      this.change({ state: "RUNNING", startTime: this.job.startTime ?? now });
      onChange(this);
    };
    const onProgress = (progress: Progress) => {
      const { revision } = this.job;
      if (progress.kind === "accepted") this.accept(progress, lane);
      else if (progress.kind === "improved") this.improve(progress);
      else this.raiseBound(progress);
      if (this.job.revision !== revision) onChange(this);
    };
    return this.parts.pool.run(
      "solve",
      { ...input, hasRoads: this.parts.roads.hasProfiles },
      { lane, caller, seat, signal, onStart, onProgress },
    );
  }

  /** Returns the input for the search. Only a direct job comes here: a stored one has its table before it runs. */
  private async fetchRoads(
    { query, payload }: RoadsNeeded,
    { input, caller, signal, onChange }: RunRequest,
  ): Promise<SolveInput> {
    const { deadline, format } = input;
    const onProgress = (roadsProgress: number) => {
      this.change({ roadsProgress });
      onChange(this);
    };
    // An unknown profile must be refused before a stream is opened by its first event.
    this.parts.roads.profile(query.profile);
    onProgress(0);
    const roadTable = await this.waitForRoads(this.parts.roads.table(query, { caller, signal, deadline }, onProgress));
    this.change({ roadsProgress: undefined });
    // The worker may take over the bytes, and a file is written from them later.
    if (format !== undefined) this.payload = { ...payload, bytes: Uint8Array.from(payload.bytes) };
    const margin =
      deadline !== undefined && wantsWay(query, format) ? Math.min(DRAWING_MS, (deadline - Date.now()) / 4) : 0;
    return { ...input, payload, roadTable, deadline: deadline && deadline - margin };
  }

  private async drawWay({ input: { format, deadline }, caller, signal, onDrawing }: RunRequest): Promise<void> {
    const { tour } = this.job;
    const query = this.accepted?.roadQuery;
    if (tour === undefined || query === undefined || !wantsWay(query, format)) return;
    const drawing = this.parts.roads.shape(query, tour, { caller, signal, deadline });
    onDrawing?.(drawing);
    const { polyline, warning } = await this.waitForRoads(drawing);
    this.job = withWarnings({ ...this.job, tour: { ...tour, polyline } }, [warning]);
  }

  private async waitForRoads<Result>(fetching: Promise<Result>): Promise<Result> {
    const startedAt = performance.now();
    this.startedAt = undefined;
    try {
      return await fetching;
    } finally {
      const { effort } = this.job;
      const roadsMs = Math.round(1000 * ((effort!.roadsMs ?? 0) + performance.now() - startedAt)) / 1000;
      this.job = { ...this.job, effort: { ...effort!, roadsMs } };
    }
  }

  private accept(accepted: Accepted, lane: RunRequest["lane"]): void {
    this.accepted = accepted;
    // A stored job got its header when it was created, with the warnings of the body as it was sent. Its road table
    // may add some.
    if (lane === "direct") this.job = { ...this.job, ...accepted.header };
    else if (accepted.roadQuery !== undefined) this.job = withWarnings(this.job, accepted.header.warnings);
  }

  private improve({ tour, skipped, foundAt, effort, points }: Improved): void {
    if (this.job.tour === undefined) this.metrics.firstTour.observe(this.labels, foundAt.elapsedMs / 1000);
    this.points.push(...points);
    this.change({ tour: toTour(tour, this.accepted!.ids, foundAt, skipped), effort });
  }

  /** A resumed job computes its bound from scratch, so the stored bound stays until a higher one arrives. */
  private raiseBound({ lowerBound }: { lowerBound: number | undefined }): void {
    if (lowerBound !== undefined && lowerBound > (this.job.lowerBound ?? -Infinity)) this.change({ lowerBound });
  }

  private end(stopReason: Job_StopReason): Job {
    const { job } = this;
    if (this.accepted !== undefined) this.metrics.solveDuration.observe(this.labels, job.effort!.elapsedMs / 1000);
    const proof = stopReason === "OPTIMAL" ? { lowerBound: objectiveOf(job), gap: 0 } : {};
    this.job =
      stopReason === "INTERRUPTED"
        ? cancelled(job)
        : { ...job, ...proof, state: verdictOn(job), stopReason, endTime: new Date() };
    return this.job;
  }

  private change(fields: Partial<Job>): void {
    const effort = { ...(fields.effort ?? this.job.effort!), roadsMs: this.job.effort!.roadsMs };
    this.job = withGap({ ...this.job, ...fields, effort, revision: this.job.revision + 1 });
    if (fields.effort === undefined || this.accepted === undefined) return;
    this.metrics.evaluations.inc({ family: this.accepted.family }, fields.effort.evaluations - this.countedEvaluations);
    this.countedEvaluations = fields.effort.evaluations;
  }

  private get labels() {
    return { family: this.accepted!.family, size: sizeClass(this.job.stopCount) };
  }
}

const wantsWay = ({ geometry }: RoadQuery, format: SolveInput["format"]) =>
  geometry || (format !== undefined && drawsWay(format));

/** The state of a job whose search is over. */
export function verdictOn(job: Job): "SUCCEEDED" | "NO_FEASIBLE_TOUR" {
  return job.tour?.feasible ? "SUCCEEDED" : "NO_FEASIBLE_TOUR";
}
