import { EventSourceParserStream } from "eventsource-parser/stream";
import { messageOf, quote } from "../errors.js";
import { isJsonObject } from "../formats/json.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import { hasEnded } from "../jobs/job.js";

/** Calls a server's REST API. A failure is thrown with the server's own message, or says why there was none. */
export class RestClient {
  private readonly base: URL;

  constructor(server: string) {
    const base = `${server.includes("://") ? "" : "http://"}${server.replace(/\/*$/, "/")}`;
    if (!/^https?:/i.test(base) || !URL.canParse(base)) {
      throw new Error(`--server must be a REST address such as http://localhost:8080, not ${quote(server)}`);
    }
    this.base = new URL(base);
  }

  /** `path` has no leading slash, so that a server behind a prefix is reached too. */
  async call<Reply>(path: string, init: RequestInit = {}): Promise<Reply> {
    try {
      return JSON.parse((await (await this.send(path, init)).text()) || "{}");
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** The states of a job, up to its end. */
  async *events(path: string, init: RequestInit = {}): AsyncGenerator<Job> {
    let latest: Job | undefined;
    try {
      const response = await this.send(path, { ...init, headers: { accept: "text/event-stream" } });
      const events = response.body?.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream());
      for await (const { event, data } of events ?? []) {
        if (event === "error") throw new Error(refusalIn(data, response.status));
        latest = parseJob(data);
        yield latest;
      }
    } catch (error) {
      throw this.explain(error);
    }
    if (latest === undefined || !hasEnded(latest))
      throw new Error(`${this.base.origin} closed the stream before the job ended`);
  }

  private async send(path: string, init: RequestInit): Promise<Response> {
    const response = await fetch(new URL(path, this.base), init);
    if (!response.ok) throw new Error(refusalIn(await response.text(), response.status));
    return response;
  }

  /** fetch says only "fetch failed" or "terminated", and keeps the reason in its cause. */
  private explain(error: unknown): unknown {
    const isNetwork = error instanceof TypeError && error.cause !== undefined;
    return isNetwork ? new Error(`no answer from ${this.base.origin}: ${messageOf(error.cause)}`) : error;
  }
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
