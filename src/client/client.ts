import type { TourFormat } from "../formats/write/names.js";
import type {
  Algorithm,
  Evaluation,
  Inspection,
  Job,
  JobStops,
  ListAlgorithmsResponse,
  ListJobsRequest,
  ListJobsResponse,
  ServiceStatus,
  Trace,
} from "../gen/types/roundsman/v1/solver.js";
import { hasEnded } from "../job-state.js";
import { Rest, type RestCall } from "./rest.js";
import { type Submission, toBody } from "./submission.js";

export interface CallOptions {
  readonly signal?: AbortSignal | undefined;
}

export interface SolveOptions extends CallOptions {
  /** A deadline, by which the search ends. With more than 10 s, the call waits its turn on an overloaded service. */
  readonly waitSeconds?: number | undefined;
}

export interface JobOptions extends CallOptions {
  /** Leaves out the tour's per-stop lists. */
  readonly summary?: boolean;
}

const jobPath = (id: string, rest = "") => `v1/jobs/${encodeURIComponent(id)}${rest}`;

function solveCall(submission: Submission, { signal, waitSeconds }: SolveOptions): RestCall {
  const headers = waitSeconds === undefined ? undefined : { prefer: `wait=${Math.ceil(waitSeconds)}` };
  return { method: "POST", path: "v1/solve", ...toBody(submission), headers, signal };
}

/** Calls a service over REST. A call rejects with a RoundsmanError, or with its signal's reason. */
export class RoundsmanClient {
  private readonly rest: Rest;

  constructor(server: string, { key = "" }: { readonly key?: string | undefined } = {}) {
    this.rest = new Rest(server, key);
  }

  solve(submission: Submission, options: SolveOptions = {}): Promise<Job> {
    return this.job(solveCall(submission, options));
  }

  /** Yields the job with its first tour, with better ones, and once it has ended. Leaving the loop stops the search. */
  solveStream(submission: Submission, options: SolveOptions = {}): AsyncGenerator<Job> {
    return this.jobs(solveCall(submission, options));
  }

  createJob(submission: Submission, options: CallOptions & { readonly idempotencyKey?: string } = {}): Promise<Job> {
    const { idempotencyKey, signal } = options;
    const headers = idempotencyKey === undefined ? undefined : { "idempotency-key": idempotencyKey };
    return this.job({ method: "POST", path: "v1/jobs", ...toBody(submission), headers, signal });
  }

  getJob(id: string, { summary, signal }: JobOptions = {}): Promise<Job> {
    return this.job({ path: jobPath(id), fields: { summary }, signal });
  }

  /** Yields the job as it is now, and again as it changes, until it ends. Leaving the loop does not stop the job. */
  watchJob(id: string, { summary, signal }: JobOptions = {}): AsyncGenerator<Job> {
    return this.jobs({ path: jobPath(id, "/events"), fields: { summary }, signal });
  }

  async listJobs({ signal, ...fields }: Partial<ListJobsRequest> & CallOptions = {}): Promise<ListJobsResponse> {
    const page = await this.rest.json<ListJobsResponse>({ path: "v1/jobs", fields, signal });
    return { ...page, jobs: page.jobs.map(withDates) };
  }

  cancelJob(id: string, { signal }: CallOptions = {}): Promise<Job> {
    return this.job({ method: "POST", path: jobPath(id, "/cancel"), signal });
  }

  async deleteJob(id: string, { signal }: CallOptions = {}): Promise<void> {
    await this.rest.json({ method: "DELETE", path: jobPath(id), signal });
  }

  getTrace(id: string, { signal }: CallOptions = {}): Promise<Trace> {
    return this.rest.json({ path: jobPath(id, "/trace"), signal });
  }

  getStops(id: string, { signal }: CallOptions = {}): Promise<JobStops> {
    return this.rest.json({ path: jobPath(id, "/stops"), signal });
  }

  /** The best tour so far, as a file. A tour that breaks a rule is refused unless `infeasible` is set. */
  downloadTour(id: string, format: TourFormat, options: CallOptions & { readonly infeasible?: boolean } = {}) {
    const { infeasible, signal } = options;
    return this.rest.read({ path: jobPath(id, "/tour"), fields: { format, infeasible }, signal }, (file) =>
      file.blob(),
    );
  }

  evaluate(submission: Submission, { signal }: CallOptions = {}): Promise<Evaluation> {
    return this.rest.json({ method: "POST", path: "v1/evaluate", ...toBody(submission), signal });
  }

  /** The stops of a job's tour, priced in the order in which they were sent. */
  evaluateAsSent(id: string, { signal }: CallOptions = {}): Promise<Evaluation> {
    return this.rest.json({ path: jobPath(id, "/as-sent"), signal });
  }

  /** How a request would be read. A refusal is part of the answer. */
  inspect(submission: Submission, { signal }: CallOptions = {}): Promise<Inspection> {
    return this.rest.json({ method: "POST", path: "v1/inspect", ...toBody(submission), signal });
  }

  async listAlgorithms({ signal }: CallOptions = {}): Promise<Algorithm[]> {
    return (await this.rest.json<ListAlgorithmsResponse>({ path: "v1/algorithms", signal })).algorithms;
  }

  getStatus({ signal }: CallOptions = {}): Promise<ServiceStatus> {
    return this.rest.json({ path: "v1/status", signal });
  }

  /** Whether the service requires an API key. This call itself needs none. */
  async needsKey({ signal }: CallOptions = {}): Promise<boolean> {
    return (await this.rest.json<{ security: unknown[] }>({ path: "openapi.json", signal })).security.length > 0;
  }

  private async job(call: RestCall): Promise<Job> {
    return withDates(await this.rest.json(call));
  }

  private async *jobs(call: RestCall): AsyncGenerator<Job> {
    let isOver = false;
    for await (const job of this.rest.events<Job>(call)) {
      isOver = hasEnded(job);
      yield withDates(job);
    }
    if (!isOver) throw this.rest.noAnswer("it closed the stream before the job ended");
  }
}

/** JSON carries a job's times as text, where the generated type has Dates. All else is the same. */
function withDates(job: Job): Job {
  for (const time of ["createTime", "startTime", "endTime"] as const) job[time] &&= new Date(job[time]);
  return job;
}
