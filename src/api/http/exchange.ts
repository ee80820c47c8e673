import type { Request, Response } from "express";
import { writeJsonMessage } from "../../formats/proto/write-json.js";
import type { Payload } from "../../formats/read/payload.js";
import type { Query } from "../../formats/read/query.js";
import type { Job } from "../../gen/roundsman/v1/solver.js";
import type { Call } from "../../jobs/call.js";
import type { CallRecord } from "../call-record.js";
import { encodedOnce, written } from "../writing.js";
import { errorJson } from "./errors.js";

export const EVENT_STREAM = "text/event-stream";

const eventOf = encodedOnce((job: Job) =>
  Buffer.from(`id: ${job.revision}\ndata: ${writeJsonMessage("Job", job)}\n\n`),
);

export const exchangeOf = (response: Response): Exchange => response.locals.exchange;

/** One request and its response, in the service's terms. */
export class Exchange implements Call {
  readonly signal: AbortSignal;
  readonly query: Query;
  onTaken = () => {};

  constructor(
    readonly request: Request,
    readonly response: Response,
    readonly record: CallRecord,
    private readonly heartbeatMs: number,
  ) {
    const hangUp = new AbortController();
    response.once("close", () => response.writableFinished || hangUp.abort());
    this.signal = hangUp.signal;
    this.query = [...new URLSearchParams(/\?(.*)/s.exec(request.url)?.[1])];
  }

  get caller(): string {
    if (this.record.caller === undefined) throw new Error("a route that needs no key has no caller");
    return this.record.caller;
  }

  get jobId(): string {
    return String(this.request.params.id);
  }

  get payload(): Payload {
    const { request, query } = this;
    const bytes: Uint8Array = request.body ?? new Uint8Array(0);
    return { kind: "body", bytes, query, idempotencyKey: request.get("idempotency-key") };
  }

  get wantsEvents(): boolean {
    return this.request.accepts(["application/json", EVENT_STREAM]) === EVENT_STREAM;
  }

  sendJson(json: string | Uint8Array): void {
    this.response.type("json").end(json);
  }

  sendMessage(type: string, message: object): void {
    this.sendJson(writeJsonMessage(type, message));
  }

  sendJob(job: Job): void {
    this.record.jobId = job.id;
    this.sendMessage("Job", job);
  }

  /**
   * Sends server-sent events. The headers wait for the first job, so that a bad request still gets its HTTP error
   * status.
   */
  async sendEvents(jobs: AsyncIterable<Job>): Promise<void> {
    const { response, signal } = this;
    const heartbeat = setInterval(() => {
      if (response.headersSent && response.writableLength === 0) response.write(": heartbeat\n\n");
    }, this.heartbeatMs);
    try {
      await this.record.stream(jobs, (job) => {
        // The last header keeps nginx from holding events back.
        const headers = {
          "content-type": EVENT_STREAM,
          "cache-control": "no-store, no-transform",
          "x-accel-buffering": "no",
        };
        if (!response.headersSent) response.writeHead(200, headers);
        return written((done) => response.write(eventOf(job), done), signal);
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
