const MOST_AT_ONCE = { inAll: 32, ofOwner: 8 };
/** Jobs that are put off come back one at a time, in their order, so that a long queue is not gone through in a loop. */
const PUT_OFF_MS = { least: 200, between: 25 };

/** Counts the stored jobs that wait for a routing engine. They hold no worker, and so must not keep other jobs from one. */
export class RoadWaits {
  total = 0;
  private readonly owners = new Map<string, { count: number; lastPutOffUntil: number }>();

  constructor(private readonly onWait: () => void) {}

  async during<Result>(owner: string, waiting: Promise<Result>): Promise<Result> {
    const own = this.entryOf(owner);
    this.total++;
    own.count++;
    this.onWait();
    try {
      return await waiting;
    } finally {
      this.total--;
      own.count--;
    }
  }

  /** How long to put off a job because too many wait already, or undefined if it may begin. */
  putOffMs(owner: string): number | undefined {
    const own = this.entryOf(owner);
    if (this.total < MOST_AT_ONCE.inAll && own.count < MOST_AT_ONCE.ofOwner) return undefined;
    const now = performance.now();
    own.lastPutOffUntil = Math.max(now + PUT_OFF_MS.least, own.lastPutOffUntil + PUT_OFF_MS.between);
    return own.lastPutOffUntil - now;
  }

  private entryOf(owner: string) {
    if (!this.owners.has(owner)) this.owners.set(owner, { count: 0, lastPutOffUntil: 0 });
    return this.owners.get(owner)!;
  }
}
