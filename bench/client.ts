import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Job, Tour } from "../src/gen/roundsman/v1/solver.js";
import { peakMb } from "./readings.js";

const POLL_MS = 20;

type Fields = Record<string, string | number | boolean>;
const query = (fields: Fields) =>
  new URLSearchParams(Object.entries(fields).map(([name, value]): [string, string] => [name, `${value}`]));

/** Times calls as a caller sees them: from the first byte sent to the last byte of the answer. */
export class TimedClient {
  constructor(private readonly url: string) {}

  async solve(file: Buffer, fields: Fields): Promise<{ job: Job; ms: number }> {
    const { text, ms } = await this.call("POST", `/v1/solve?${query(fields)}`, file);
    return { job: JSON.parse(text), ms };
  }

  /** A stream's tours, and the time until a worker had the job. That time needs the service to be on this machine. */
  async stream(file: Buffer, fields: Fields): Promise<{ tours: Tour[]; sendingMs: number }> {
    const sentAt = Date.now();
    const response = await this.open("POST", `/v1/solve?${query(fields)}`, file, { accept: "text/event-stream" });
    const events = (await buffer(response)).toString().matchAll(/^data: (.*)$/gm);
    const jobs = Array.from(events, ([, json]): Job => JSON.parse(json!));
    const { state = "no job", error = "" } = jobs.at(-1) ?? {};
    if (state !== "SUCCEEDED" && state !== "NO_FEASIBLE_TOUR") throw new Error(`a stream ended with ${state} ${error}`);
    return { tours: jobs.map((job) => job.tour!), sendingMs: +new Date(jobs[0]!.startTime!) - sentAt };
  }

  /** The time until a stream's first event has arrived whole. */
  async firstTourMs(file: Buffer, algorithm: string): Promise<number> {
    const sentAt = performance.now();
    let tail = "";
    for await (const chunk of await this.open("POST", `/v1/solve?${query({ algorithm })}`, file, {
      accept: "text/event-stream",
    })) {
      tail = tail.slice(-1) + chunk;
      if (tail.includes("\n\n")) return performance.now() - sentAt;
    }
    throw new Error("a stream ended with no tour");
  }

  /** The time to cancel a stored job that has searched for `afterMs`. */
  async cancelMs(file: Buffer, algorithm: string, afterMs: number): Promise<number> {
    const created = await this.call("POST", `/v1/jobs?${query({ algorithm, timeMs: 600_000 })}`, file);
    const path = `/v1/jobs/${JSON.parse(created.text).id}`;
    while (JSON.parse((await this.call("GET", `${path}?summary=true`)).text).state === "QUEUED") await sleep(POLL_MS);
    await sleep(afterMs);
    const { ms } = await this.call("POST", `${path}/cancel`);
    await this.call("DELETE", path);
    return ms;
  }

  /** The time to read a file and do nothing else: Evaluate then refuses it, since it has no order to price. */
  async readingMs(file: Buffer | string): Promise<number> {
    const sentAt = performance.now();
    const refusal = await this.call("POST", "/v1/evaluate?speed=10&startTime=08:00", Buffer.from(file)).then(
      () => "none",
      String,
    );
    if (!refusal.includes("initialOrder must hold")) throw new Error(`the file was not read: ${refusal}`);
    return performance.now() - sentAt;
  }

  /** The peak resident memory of the service's process since it started. */
  peakMemoryMb(): Promise<number> {
    return peakMb(this.url);
  }

  private async call(method: string, path: string, body?: Buffer): Promise<{ text: string; ms: number }> {
    const sentAt = performance.now();
    const bytes = await buffer(await this.open(method, path, body));
    return { ms: performance.now() - sentAt, text: bytes.toString() };
  }

  private async open(method: string, path: string, body?: Buffer, headers = {}): Promise<IncomingMessage> {
    const [response] = await once(request(new URL(path, this.url), { method, headers }).end(body), "response");
    if (response.statusCode < 300) return response;
    throw new Error(`${method} ${path} answered ${response.statusCode}: ${await buffer(response)}`);
  }
}
