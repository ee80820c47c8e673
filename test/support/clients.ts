import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { promisify } from "node:util";
import { credentials, Metadata, makeGenericClientConstructor, status } from "@grpc/grpc-js";
import { createParser } from "eventsource-parser";
import { SolveRequest, SolverServiceService } from "../../src/gen/roundsman/v1/solver.js";

/** This and `grpcClient` offer the same calls, so one test serves both. A refusal is thrown with its `status`. */
export function restClient(url, key = "") {
  const authorization = key ? { authorization: `Bearer ${key}` } : {};
  const send = (method, path, body?, headers = {}) => {
    const isRaw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    return fetch(url + path, {
      method,
      headers: { ...authorization, ...headers },
      body: isRaw ? body : JSON.stringify(body),
    });
  };
  const call = async (method, path, body?, headers = {}) => {
    const response = await send(method, path, body, headers);
    const json = response.status === 204 ? {} : await response.json();
    const retryAfter = response.headers.get("retry-after");
    if (!response.ok) throw Object.assign(new Error(), json.error, { httpStatus: response.status, retryAfter });
    return json;
  };
  // Uses node:http, which stops reading the socket when the test stops reading events. fetch would read on.
  const stream = (method, path, body?) => {
    const request = httpRequest(url + path, { method, headers: { ...authorization, accept: "text/event-stream" } });
    const answered = once(request.end(body && JSON.stringify(body)), "response");
    answered.catch(() => {});
    return { jobs: eventsOf(answered), hangUp: () => request.destroy() };
  };
  return {
    send,
    call,
    solve: (request) => call("POST", "/v1/solve", request),
    solveStream: (request) => stream("POST", "/v1/solve", request),
    createJob: (request, key = "") => call("POST", "/v1/jobs", request, key ? { "idempotency-key": key } : {}),
    getJob: (id, summary = false) => call("GET", `/v1/jobs/${id}?summary=${summary}`),
    listJobs: (fields = {}) => call("GET", `/v1/jobs?${new URLSearchParams(fields)}`),
    watchJob: (id) => stream("GET", `/v1/jobs/${id}/events`),
    cancelJob: (id) => call("POST", `/v1/jobs/${id}/cancel`),
    deleteJob: (id) => call("DELETE", `/v1/jobs/${id}`),
    getTrace: (id) => call("GET", `/v1/jobs/${id}/trace`),
    getStops: (id) => call("GET", `/v1/jobs/${id}/stops`),
    evaluateAsSent: (id) => call("GET", `/v1/jobs/${id}/as-sent`),
    inspect: (request) => call("POST", "/v1/inspect", request),
    evaluate: (request) => call("POST", "/v1/evaluate", request),
    listAlgorithms: () => call("GET", "/v1/algorithms"),
    getStatus: () => call("GET", "/v1/status"),
  };
}

async function* eventsOf(answered) {
  const [response] = await answered;
  const events = [];
  const parser = createParser({ onEvent: (event) => events.push(event) });
  for await (const chunk of response.setEncoding("utf8")) {
    if (response.statusCode !== 200) throw Object.assign(new Error(), JSON.parse(chunk).error);
    parser.feed(chunk);
    for (const { event, data } of events.splice(0)) {
      if (event === "error") throw Object.assign(new Error(), JSON.parse(data).error);
      yield JSON.parse(data);
    }
  }
}

const SolverClient = makeGenericClientConstructor(SolverServiceService, "SolverService");

export function toMessage({ instance, ...rest }) {
  const [matrix, durations, distances] = [instance?.matrix, instance?.durations, instance?.distances].map(
    (rows) => rows && { cells: rows.flat().map((cell) => cell ?? Infinity) },
  );
  return SolveRequest.create({ ...rest, instance: instance && { ...instance, matrix, durations, distances } });
}

export function grpcClient(address, key = "", security = credentials.createInsecure()) {
  const raw = new SolverClient(address, security, { "grpc.max_receive_message_length": -1 });
  const metadata = new Metadata();
  if (key) metadata.set("authorization", `Bearer ${key}`);
  const refusal = (error) => {
    const [retryAfter] = error.metadata.get("retry-after");
    return Object.assign(error, { status: status[error.code], message: error.details, retryAfter });
  };
  const call = (method, message, options = {}) =>
    promisify(raw[method].bind(raw))(message, metadata, options).catch((error) => Promise.reject(refusal(error)));
  const stream = (method, message) => {
    const replies = raw[method](message, metadata);
    replies.on("error", () => {});
    async function* jobs() {
      try {
        yield* replies;
      } catch (error) {
        throw refusal(error);
      }
    }
    return { jobs: jobs(), hangUp: () => replies.cancel() };
  };
  return {
    raw,
    solve: (request, options = {}) => call("solve", toMessage(request), options),
    solveStream: (request) => stream("solveStream", toMessage(request)),
    createJob: (request, idempotencyKey = "") => call("createJob", { request: toMessage(request), idempotencyKey }),
    getJob: (id, summary = false) => call("getJob", { id, summary }),
    listJobs: (fields = {}) => call("listJobs", { pageSize: 0, pageToken: "", state: "STATE_UNSPECIFIED", ...fields }),
    watchJob: (id) => stream("watchJob", { id, summary: false }),
    cancelJob: (id) => call("cancelJob", { id }),
    deleteJob: (id) => call("deleteJob", { id }),
    getTrace: (id) => call("getTrace", { id }),
    getStops: (id) => call("getStops", { id }),
    evaluateAsSent: (id) => call("evaluateAsSent", { id }),
    inspect: (request) => call("inspect", toMessage(request)),
    evaluate: (request) => call("evaluate", toMessage(request)),
    listAlgorithms: () => call("listAlgorithms", {}),
    getStatus: () => call("getStatus", {}),
  };
}

export async function readAll({ jobs }) {
  const all = [];
  for await (const job of jobs) all.push(job);
  return all;
}

/** Returns the first job that `isWanted`, and leaves the stream open. */
export async function readUntil({ jobs }, isWanted) {
  for (let next = await jobs.next(); !next.done; next = await jobs.next()) if (isWanted(next.value)) return next.value;
  throw new Error("the stream ended first");
}

export const endOf = async (client, { id }) => (await readAll(client.watchJob(id))).at(-1);
export const firstTourOf = (stream) => readUntil(stream, (job) => job.tour);
