import type { Request, Response } from "express";
import type { Claim } from "../../access/quota.js";
import { writeJsonInTurns } from "../../formats/proto/write-json.js";
import type { Payload } from "../../formats/read/payload.js";
import type { Query } from "../../formats/read/query.js";
import type { Job } from "../../gen/roundsman/v1/solver.js";
import { type Call, SMALL_REPLY_BYTES } from "../../jobs/call.js";
import type { CallRecord } from "../call-record.js";
import { encodedOnce, written } from "../writing.js";
import { errorJson } from "./errors.js";
import { readForm } from "./form.js";

export const EVENT_STREAM = "text/event-stream";

/** The last header keeps nginx from holding events back. */
const EVENT_HEADERS = {
  "content-type": EVENT_STREAM,
  "cache-control": "no-store, no-transform",
  "x-accel-buffering": "no",
};

const eventOf = encodedOnce(async (job: Job) =>
  Buffer.concat([Buffer.from(`id: ${job.revision}\ndata: `), await writeJsonInTurns("Job", job), Buffer.from("\n\n")]),
);

/** RFC 7240's `Prefer: wait=30` says for how many seconds the caller will wait. It stands in for gRPC's deadline. */
function deadlineOf(request: Request): number | undefined {
  const seconds = /(?:^|,)\s*wait\s*=\s*"?(\d{1,9})"?\s*(?:$|[,;])/i.exec(request.get("prefer") ?? "")?.[1];
  return Number(seconds) > 0 ? Date.now() + 1000 * Number(seconds) : undefined;
}

export const exchangeOf = (response: Response): Exchange => response.locals.exchange;

/** One request and its response, in the service's terms. */
export class Exchange implements Call {
  readonly signal: AbortSignal;
  /** With the fields of a form, once the body is read. */
  query: Query;
  readonly deadline: number | undefined;
  /** Resolves when the reply has been sent, or the caller has gone. */
  readonly closed: Promise<unknown>;
  inFlight: Claim | undefined;

  constructor(
    readonly request: Request,
    readonly response: Response,
    readonly record: CallRecord,
    private readonly settings: { readonly heartbeatMs: number; readonly idleMs: number },
  ) {
    const hangUp = new AbortController();
    response.once("close", () => response.writableFinished || hangUp.abort());
    this.signal = hangUp.signal;
    this.closed = new Promise((resolve) => response.once("close", resolve));
    this.deadline = deadlineOf(request);
    this.query = [...new URLSearchParams(/\?(.*)/s.exec(request.url)?.[1])];
  }

  get caller(): string {
    if (this.record.caller === undefined) throw new Error("a route that needs no key has no caller");
    return this.record.caller;
  }

  get jobId(): string {
    return String(this.request.params.id);
  }

  async takeBody(body: Buffer): Promise<void> {
    const form = await readForm(body, this.request.get("content-type"));
    this.request.body = form?.file ?? body;
    this.query = [...this.query, ...(form?.fields ?? [])];
  }

  get payload(): Payload {
    const { request, query } = this;
    const bytes: Uint8Array = request.body ?? new Uint8Array(0);
    return { kind: "body", bytes, query, idempotencyKey: request.get("idempotency-key") };
  }

  get wantsEvents(): boolean {
    return this.request.accepts(["application/json", EVENT_STREAM]) === EVENT_STREAM;
  }

  /** Ends the reply. A large one counts as bytes in flight until it is read, and a reader who stalls is cut off. */
  send(body: string | Uint8Array): void {
    const isLarge = body.length > SMALL_REPLY_BYTES;
    this.inFlight?.overdraw(isLarge ? body.length : 0);
    if (isLarge) this.response.setTimeout(this.settings.idleMs);
    this.response.end(body);
  }

  sendJson(json: string | Uint8Array): void {
    this.response.type("json");
    this.send(json);
  }

  async sendMessage(type: string, message: object): Promise<void> {
    this.sendJson(await writeJsonInTurns(type, message));
  }

  sendJob(job: Job): Promise<void> {
    this.record.jobId = job.id;
    return this.sendMessage("Job", job);
  }

  /**
   * Sends server-sent events. The headers wait for the first job, so that a bad request gets its HTTP error status. But
   * they go with the first heartbeat at the latest, since a proxy would cut a silent call.
   */
  async sendEvents(jobs: AsyncIterable<Job>): Promise<void> {
    const { request, response, signal } = this;
    const opened = () => (response.headersSent ? response : response.writeHead(200, EVENT_HEADERS));
    if (request.method === "HEAD") return void opened().end();
    const beat = () => response.writableLength === 0 && opened().write(": heartbeat\n\n");
    const heartbeat = setInterval(beat, this.settings.heartbeatMs);
    try {
      await this.record.stream(jobs, async (job) => {
        const event = await eventOf(job);
        await written((done) => opened().write(event, done), signal);
      });
      response.end();
    } catch (error) {
      if (!response.headersSent) throw error;
      response.end(`event: error\ndata: ${errorJson(this.record.fail(error))}\n\n`);
    } finally {
      clearInterval(heartbeat);
    }
  }
}
