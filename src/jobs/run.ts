import type { TourFile } from "../formats/write/formats.js";
import type { Job, Job_StopReason, Trace_Point } from "../gen/roundsman/v1/solver.js";
import { objectiveOf } from "../job-state.js";
import { type Metrics, sizeClass } from "../telemetry/metrics.js";
import type { WorkerPool } from "../workers/pool.js";
import {
  type Accepted,
  type Improved,
  type Progress,
  type RunOptions,
  type SolveInput,
  TaskStopped,
} from "../workers/protocol.js";
import { cancelled, toTour, withGap } from "./job.js";

export interface RunRequest extends Pick<RunOptions, "caller" | "seat"> {
  readonly lane: "direct" | "stored";
  readonly input: SolveInput;
  readonly signal: AbortSignal;
  /** Called when a worker takes the job, and with each better tour. */
  readonly onChange: (run: JobRun) => void;
}

/** One run of a job on a worker. Turns the worker's messages into states of the job. */
export class JobRun {
  /** The final tour as a file, if the input named a format. Set when the job ends. */
  file: TourFile | undefined;
  private accepted: Accepted | undefined;
  private points: Trace_Point[] = [];
  private countedEvaluations: number;
  private startedAt: number | undefined;

  constructor(
    public job: Job,
    private readonly pool: WorkerPool,
    private readonly metrics: Metrics,
  ) {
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
  async run({ lane, input, onChange, ...options }: RunRequest): Promise<Job> {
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
    try {
      const ending = await this.pool.run("solve", input, { ...options, lane, onStart, onProgress });
      if (ending.last !== undefined) this.improve(ending.last);
      this.raiseBound(ending);
      this.file = ending.file;
      this.change({ effort: ending.effort });
      return this.end(ending.stopReason);
    } catch (error) {
      if (!(error instanceof TaskStopped)) throw error;
      this.change({});
      return this.end("INTERRUPTED");
    }
  }

  private accept(accepted: Accepted, lane: RunRequest["lane"]): void {
    this.accepted = accepted;
    // A stored job got its header when it was created, with the warnings of the body as it was sent.
    if (lane === "direct") this.job = { ...this.job, ...accepted.header };
  }

  private improve({ tour, foundAt, effort, points }: Improved): void {
    if (this.job.tour === undefined) this.metrics.firstTour.observe(this.labels, foundAt.elapsedMs / 1000);
    this.points.push(...points);
    this.change({ tour: toTour(tour, this.accepted!.ids, foundAt), effort });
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
    this.job = withGap({ ...this.job, ...fields, revision: this.job.revision + 1 });
    if (fields.effort === undefined || this.accepted === undefined) return;
    this.metrics.evaluations.inc({ family: this.accepted.family }, fields.effort.evaluations - this.countedEvaluations);
    this.countedEvaluations = fields.effort.evaluations;
  }

  private get labels() {
    return { family: this.accepted!.family, size: sizeClass(this.job.stopCount) };
  }
}

/** The state of a job whose search is over. */
export function verdictOn(job: Job): "SUCCEEDED" | "NO_FEASIBLE_TOUR" {
  return job.tour?.feasible ? "SUCCEEDED" : "NO_FEASIBLE_TOUR";
}
