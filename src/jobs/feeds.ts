import { quote, ServiceError } from "../errors.js";
import type { GetJobRequest, Job } from "../gen/roundsman/v1/solver.js";
import type { JobBackend } from "./backends/backend.js";
import type { Mailbox } from "./mailbox.js";

export function noSuchJob(id: string): ServiceError {
  return new ServiceError({ kind: "notFound", reason: "NO_SUCH_JOB", message: `there is no job ${quote(id)}` });
}

/** Reads each state of a watched job once, so that all its watchers share one copy. */
export class Feeds {
  private readonly open = new Map<string, Feed>();

  constructor(private readonly backend: JobBackend) {}

  /**
   * Puts the job's newest known state in the mailbox, and then each later one. Returns the function that unsubscribes.
   */
  join(request: GetJobRequest, mailbox: Mailbox<Job>): () => void {
    const key = `${request.id} ${request.summary}`;
    const feed = this.open.get(key) ?? new Feed(this.backend, request, () => this.open.delete(key));
    this.open.set(key, feed);
    feed.add(mailbox);
    return () => feed.remove(mailbox);
  }
}

class Feed {
  private readonly mailboxes = new Set<Mailbox<Job>>();
  private readonly unsubscribe: () => void;
  private latest: Job | undefined;
  private isStale = false;
  private isReading = false;
  private isClosed = false;

  constructor(
    private readonly backend: JobBackend,
    private readonly request: GetJobRequest,
    private readonly onClose: () => void,
  ) {
    this.unsubscribe = backend.subscribe(request.id, (error) => {
      if (error !== undefined) this.close(error);
      else this.refresh().catch((failure: unknown) => this.close(failure));
    });
  }

  add(mailbox: Mailbox<Job>): void {
    this.mailboxes.add(mailbox);
    if (this.latest !== undefined) mailbox.put(this.latest);
  }

  remove(mailbox: Mailbox<Job>): void {
    this.mailboxes.delete(mailbox);
    if (this.mailboxes.size === 0) this.close(undefined);
  }

  /** Reads the job from the store. Any number of changes during a read cause just one more read. */
  private async refresh(): Promise<void> {
    this.isStale = true;
    if (this.isReading) return;
    this.isReading = true;
    while (this.isStale && !this.isClosed) {
      this.isStale = false;
      const { id, summary } = this.request;
      const record = await this.backend.store.get(id, summary);
      if (record === undefined) throw noSuchJob(id);
      if (record.job.revision <= (this.latest?.revision ?? 0)) continue;
      this.latest = record.job;
      for (const mailbox of this.mailboxes) mailbox.put(record.job);
    }
    this.isReading = false;
  }

  private close(error: unknown): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.unsubscribe();
    this.onClose();
    for (const mailbox of this.mailboxes) mailbox.close(error);
  }
}
