import { setTimeout as sleep } from "node:timers/promises";
import type { Job } from "../gen/roundsman/v1/solver.js";
import { hasEnded } from "../job-state.js";
import type { Telemetry } from "../telemetry/telemetry.js";
import type { Besides, JobStore } from "./backends/backend.js";
import type { Closing } from "./closing.js";

export const RETRY_STORE_MS = 500;

export interface WriterParts {
  readonly store: JobStore;
  readonly telemetry: Telemetry;
  readonly closing: Closing;
}

/** Saves one job's states, one after another. A write returns false once another writer has changed the job. */
export class JobWriter {
  private readonly id: string;
  private revision: number;

  constructor(
    private readonly parts: WriterParts,
    stored: Job,
  ) {
    this.id = stored.id;
    this.revision = stored.revision;
  }

  async save(job: Job, besides: Besides): Promise<boolean> {
    const { store, telemetry } = this.parts;
    const next = { ...job, revision: ++this.revision };
    const isSaved = await this.persist(() => store.save(next, besides));
    if (isSaved && hasEnded(job)) {
      telemetry.metrics.endedJobs.inc({ lane: "stored", state: job.state });
      telemetry.log.info({ jobId: job.id, state: job.state, stopReason: job.stopReason }, "job ended");
    }
    return isSaved;
  }

  checkpoint(spentMs: number): Promise<boolean> {
    return this.persist(() => this.parts.store.checkpoint(this.id, this.revision, spentMs));
  }

  /** Retries a write while the store is unreachable or full. The search goes on meanwhile. */
  private async persist(write: () => Promise<boolean>): Promise<boolean> {
    const { closing, telemetry } = this.parts;
    for (let isFirst = true; ; isFirst = false) {
      try {
        return await write();
      } catch (error) {
        if (closing.begun) throw error;
        if (isFirst) telemetry.log.warn({ jobId: this.id, err: error }, "a job cannot be saved yet");
        await sleep(RETRY_STORE_MS);
      }
    }
  }
}
