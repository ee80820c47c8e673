import { setTimeout as sleep } from "node:timers/promises";
import type { RoundsmanClient } from "../../../src/client/client.js";
import { RoundsmanError } from "../../../src/client/error.js";
import type { Job } from "../../../src/gen/roundsman/v1/solver.js";
import { hasEnded } from "../../../src/job-state.js";
import { checkTour, type Point, randomStops } from "../../tours.js";

const STOPS = 400;
const RETRY_MS = 500;

/** Tries again for as long as the error is transient. */
export async function insist<Value>(attempt: () => Promise<Value>): Promise<Value> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof RoundsmanError && error.isTransient)) throw error;
      await sleep(RETRY_MS);
    }
  }
}

/** Submits one job and watches it through any replica. Throws if the job goes backwards, fails or has a wrong tour. */
export class Witness {
  /** Whether its stream broke while the job was running. */
  wasCutOff = false;
  /** When it last saw its job running with a tour, by `performance.now()`. */
  sawTourAt = 0;
  private readonly stops: Point[];
  private seen: Job | undefined;

  constructor(
    private readonly number: number,
    private readonly anyClient: () => RoundsmanClient,
  ) {
    this.stops = randomStops(STOPS, number);
  }

  get id(): string {
    return this.seen!.id;
  }

  async submit(timeMs: number): Promise<void> {
    const request = { instance: { stops: this.stops }, algorithm: "CLK", limits: { timeMs } };
    this.see(await insist(() => this.anyClient().createJob(request, { idempotencyKey: `job ${this.number}` })));
  }

  async watch(): Promise<void> {
    await insist(async () => {
      this.wasCutOff ||= this.seen?.state === "RUNNING";
      for await (const job of this.anyClient().watchJob(this.id)) this.see(job);
    });
    if (this.seen!.state !== "SUCCEEDED") throw this.broken(`it ended ${this.seen!.state} ${this.seen!.error}`);
  }

  async lookAgain(): Promise<void> {
    this.see(await insist(() => this.anyClient().getJob(this.id)));
  }

  private see(job: Job): void {
    const before = this.seen ?? job;
    if (job.revision < before.revision) throw this.broken(`revision ${job.revision} came after ${before.revision}`);
    const isSettled = hasEnded(before) || job.revision === before.revision;
    if (isSettled && JSON.stringify(job) !== JSON.stringify(before)) {
      throw this.broken(`it changed after it was ${before.state} at revision ${before.revision}`);
    }
    if ((job.tour?.cost ?? Infinity) > (before.tour?.cost ?? Infinity)) throw this.broken("its tour got worse");
    if (job.tour !== undefined || hasEnded(job)) checkTour(this.stops, job.tour);
    if (job.state === "RUNNING" && job.revision > before.revision && job.tour) this.sawTourAt = performance.now();
    this.seen = job;
  }

  private broken(promise: string): Error {
    return new Error(`job ${this.id}: ${promise}`);
  }
}
