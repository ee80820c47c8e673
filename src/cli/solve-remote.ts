import { EventSourceParserStream } from "eventsource-parser/stream";
import { messageOf, quote } from "../errors.js";
import { isJsonObject } from "../formats/json.js";
import type { Query } from "../formats/query.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import { cancelled, hasEnded } from "../jobs/job.js";

/** Solves on a server, over REST. Aborting hangs up, and ends with the last tour that arrived. */
export async function* solveRemotely(
  server: string,
  bytes: Uint8Array,
  query: Query,
  signal: AbortSignal,
): AsyncGenerator<Job> {
  const url = solveUrl(server, query);
  let latest: Job | undefined;
  try {
    const response = await fetch(url, {
      method: "POST",
      body: bytes,
      headers: { accept: "text/event-stream" },
      signal,
    });
    if (!response.ok || response.body === null) throw new Error(refusalIn(await response.text(), response.status));
    const events = response.body.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream());
    for await (const { event, data } of events) {
      if (event === "error") throw new Error(refusalIn(data, response.status));
      latest = parseJob(data);
      yield latest;
    }
    if (latest === undefined || !hasEnded(latest))
      throw new Error(`${url.origin} closed the stream before the job ended`);
  } catch (error) {
    if (signal.aborted) {
      if (latest !== undefined && !hasEnded(latest)) yield cancelled(latest);
      return;
    }
    // fetch says only "fetch failed" or "terminated", and keeps the reason in its cause.
    const isNetwork = error instanceof TypeError && error.cause !== undefined;
    throw isNetwork ? new Error(`no answer from ${url.origin}: ${messageOf(error.cause)}`) : error;
  }
}

function solveUrl(server: string, query: Query): URL {
  const base = `${server.includes("://") ? "" : "http://"}${server.replace(/\/*$/, "/")}`;
  if (!/^https?:/i.test(base) || !URL.canParse(base)) {
    throw new Error(`--server must be a REST address such as http://localhost:8080, not ${quote(server)}`);
  }
  const url = new URL("v1/solve", base);
  for (const [name, value] of query) url.searchParams.append(name, value);
  return url;
}

/** A job in JSON differs from the generated type only in its times. */
function parseJob(json: string): Job {
  const job = JSON.parse(json);
  for (const time of ["createTime", "startTime", "endTime"]) job[time] &&= new Date(job[time]);
  return job;
}

function refusalIn(body: string, status: number): string {
  try {
    const { error } = JSON.parse(body);
    if (isJsonObject(error) && typeof error.message === "string") return error.message;
  } catch {
    // Something other than the service answered, such as a proxy.
  }
  return `the server answered ${status}: ${quote(body)}`;
}
