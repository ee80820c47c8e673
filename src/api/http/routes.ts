import { Registry } from "prom-client";
import { readJsonMessage } from "../../formats/proto/read-json.js";
import { readFlag } from "../../formats/read/query.js";
import { startReading } from "../../formats/reading.js";
import type { GetJobRequest, Job, ListJobsRequest } from "../../gen/roundsman/v1/solver.js";
import { hasEnded } from "../../job-state.js";
import { DEFAULT_CEILINGS } from "../../request/ceilings.js";
import type { CallLane } from "../../service/admission.js";
import type { Service } from "../../service/service.js";
import { isFileField, readWantedFile, refuseFileAsStream, sendDownload } from "./download.js";
import type { Exchange } from "./exchange.js";

export interface Route {
  readonly method: "get" | "post" | "delete";
  /** With `{id}` where a job's id stands. */
  readonly path: string;
  /** The matching method in the proto, from which the OpenAPI document takes its description and reply. */
  readonly rpc?: string;
  /** The route's name in the OpenAPI document. By default it comes from `rpc`, or else from the path. */
  readonly operationId?: string;
  /** Added to the proto's description in the OpenAPI document. */
  readonly note?: string;
  /** The body is a SolveRequest or a file. The query is then checked with the body, on a worker. */
  readonly takesInstance?: boolean;
  /** The lane in which the call waits for a worker. If that wait is too long, it is refused before its body is read. */
  readonly lane?: CallLane;
  /** The fields of the rpc's request message that are sent in the query. */
  readonly query?: readonly string[];
  readonly headers?: Readonly<Record<string, string>>;
  /** The status of success, if not 200. `otherStatuses` describes further replies that are not errors. */
  readonly status?: number;
  readonly otherStatuses?: Readonly<Record<number, string>>;
  /** What a route with no `rpc` answers, for the OpenAPI document. */
  readonly example?: { readonly type: string; readonly reply: unknown };
  readonly mayStream?: boolean;
  /** Given `format`, it answers with a tour as a file. */
  readonly givesFile?: boolean;
  handle(exchange: Exchange, service: Service): void | Promise<void>;
}

export const needsKey = ({ path, lane }: Route) => path.startsWith("/v1/") || lane !== undefined;

/** The REST API. The server and the OpenAPI document are both made from this table. */
export const routes: readonly Route[] = [
  {
    method: "post",
    path: "/v1/solve",
    rpc: "Solve",
    note: "With `Accept: text/event-stream`, this is SolveStream.",
    takesInstance: true,
    lane: "direct",
    headers: { Prefer: "`wait=30` sets a deadline in seconds, by which the search ends." },
    mayStream: true,
    givesFile: true,
    async handle(exchange, { direct }) {
      const { payload, query } = exchange;
      if (query.some(isFileField)) {
        refuseFileAsStream(exchange);
        const wanted = readWantedFile(query.filter(isFileField));
        const request = { ...payload, query: query.filter((field) => !isFileField(field)) };
        sendDownload(exchange, await direct.solveToFile(request, wanted, exchange));
      } else if (exchange.wantsEvents) {
        await exchange.sendEvents(direct.stream(payload, exchange));
      } else {
        await exchange.sendJob(await direct.solve(payload, exchange));
      }
    },
  },
  {
    method: "post",
    path: "/v1/jobs",
    rpc: "CreateJob",
    takesInstance: true,
    lane: "reading",
    headers: { "Idempotency-Key": "A repeat with the same key returns the first job." },
    status: 202,
    async handle(exchange, service) {
      const job = await service.createJob(exchange.payload, exchange);
      exchange.response.status(202).location(`/v1/jobs/${job.id}`);
      await exchange.sendJob(job);
    },
  },
  {
    method: "get",
    path: "/v1/jobs",
    rpc: "ListJobs",
    query: ["pageSize", "pageToken", "state"],
    async handle(exchange, { stored }) {
      const fields = Object.fromEntries(exchange.query.filter(([, value]) => value !== ""));
      const request = readJsonMessage<ListJobsRequest>("ListJobsRequest", fields, startReading(DEFAULT_CEILINGS));
      await exchange.sendMessage("ListJobsResponse", await stored.list(request, exchange));
    },
  },
  {
    method: "get",
    path: "/v1/jobs/{id}",
    rpc: "GetJob",
    note: "The reply has an ETag.",
    query: ["summary"],
    headers: { "If-None-Match": "The ETag of an earlier reply." },
    otherStatuses: { 304: "Nothing has changed." },
    async handle(exchange, { stored }) {
      const { id, summary } = jobRequestOf(exchange);
      const tagOf = (job: Job) => `"${job.revision}${summary ? "-summary" : ""}"`;
      // Most polls end in 304, which needs only the summary and not the whole tour.
      const brief = await stored.get({ id, summary: true }, exchange);
      // Express's `request.fresh` will not do: it is false under the `Cache-Control: no-cache` that fetch adds.
      const known = exchange.request.get("if-none-match") ?? "";
      const unchanged = known === "*" || known.includes(tagOf(brief));
      const job = unchanged || summary ? brief : await stored.withTour(brief, exchange);
      exchange.response.set({ etag: tagOf(job), "cache-control": "private, no-cache" });
      if (unchanged) exchange.response.status(304).end();
      else await exchange.sendJob(job);
    },
  },
  {
    method: "get",
    path: "/v1/jobs/{id}/events",
    rpc: "WatchJob",
    note: "Each event's id is the revision, and its data the job. A failure is an event named `error`.",
    query: ["summary"],
    headers: { "Last-Event-ID": "The last revision seen, on reconnecting." },
    otherStatuses: { 204: "The job has ended, and its end was already seen." },
    async handle(exchange, { stored }) {
      const request = jobRequestOf(exchange);
      const job = await stored.get({ ...request, summary: true }, exchange);
      // An EventSource reconnects after every end, until it is answered 204.
      if (hasEnded(job) && Number(exchange.request.get("last-event-id")) >= job.revision) {
        exchange.response.status(204).end();
      } else {
        await exchange.sendEvents(stored.watch(request, exchange));
      }
    },
  },
  {
    method: "post",
    path: "/v1/jobs/{id}/cancel",
    rpc: "CancelJob",
    handle: async (exchange, { stored }) => exchange.sendJob(await stored.cancel(exchange.jobId, exchange)),
  },
  {
    method: "delete",
    path: "/v1/jobs/{id}",
    rpc: "DeleteJob",
    status: 204,
    async handle(exchange, { stored }) {
      await stored.delete(exchange.jobId, exchange);
      exchange.response.status(204).end();
    },
  },
  {
    method: "get",
    path: "/v1/jobs/{id}/trace",
    rpc: "GetTrace",
    handle: async (exchange, { stored }) => exchange.sendMessage("Trace", await stored.trace(exchange.jobId, exchange)),
  },
  {
    method: "get",
    path: "/v1/jobs/{id}/stops",
    rpc: "GetStops",
    lane: "reading",
    handle: async (exchange, service) => exchange.sendJson(await service.stops(exchange.jobId, "json", exchange)),
  },
  {
    method: "get",
    path: "/v1/jobs/{id}/as-sent",
    rpc: "EvaluateAsSent",
    lane: "reading",
    handle: async (exchange, service) =>
      exchange.sendMessage("Evaluation", await service.evaluateAsSent(exchange.jobId, exchange)),
  },
  {
    method: "get",
    path: "/v1/jobs/{id}/tour",
    operationId: "downloadTour",
    note: "The job's best tour so far, as a file.",
    lane: "reading",
    givesFile: true,
    handle: async (exchange, service) =>
      sendDownload(exchange, await service.download(exchange.jobId, readWantedFile(exchange.query), exchange)),
  },
  {
    method: "post",
    path: "/v1/evaluate",
    rpc: "Evaluate",
    takesInstance: true,
    lane: "reading",
    handle: async (exchange, service) =>
      exchange.sendMessage("Evaluation", await service.evaluate(exchange.payload, exchange)),
  },
  {
    method: "post",
    path: "/v1/inspect",
    rpc: "Inspect",
    takesInstance: true,
    lane: "reading",
    handle: async (exchange, service) =>
      exchange.sendMessage("Inspection", await service.inspect(exchange.payload, exchange)),
  },
  {
    method: "get",
    path: "/v1/algorithms",
    rpc: "ListAlgorithms",
    handle: (exchange, service) => exchange.sendMessage("ListAlgorithmsResponse", service.listAlgorithms()),
  },
  {
    method: "get",
    path: "/v1/status",
    rpc: "GetStatus",
    handle: async (exchange, service) => exchange.sendMessage("ServiceStatus", await service.status()),
  },
  {
    method: "get",
    path: "/healthz",
    note: "Answers while the process lives.",
    example: { type: "application/json", reply: { status: "ok" } },
    handle: (exchange) => exchange.sendJson('{"status":"ok"}'),
  },
  {
    method: "get",
    path: "/readyz",
    note: "Answers 200 once the workers are warm, and 503 before that and once the service is shutting down.",
    example: { type: "application/json", reply: { status: "ready" } },
    handle(exchange, service) {
      service.checkReady();
      exchange.sendJson('{"status":"ready"}');
    },
  },
  {
    method: "get",
    path: "/metrics",
    note: "Metrics in Prometheus's text format.",
    example: { type: "text/plain", reply: 'roundsman_jobs{state="QUEUED"} 0' },
    async handle({ response }, service) {
      const text = await service.scrapeMetrics();
      response.setHeader("content-type", Registry.PROMETHEUS_CONTENT_TYPE).end(text);
    },
  },
];

function jobRequestOf({ jobId, query }: Exchange): GetJobRequest {
  return { id: jobId, summary: readFlag("summary", new Map(query).get("summary") ?? "false") };
}
