/**
 * A one-slot channel to one reader: a new value replaces an unread one. Each state of a job supersedes the last, so a
 * slow reader misses nothing that it needs, whereas a queue would grow for as long as the reader stalled.
 */
export class Mailbox<Value extends object> implements AsyncIterable<Value> {
  private newest: Value | undefined;
  private ending: { readonly error?: unknown } | undefined;
  private wake: ((value: Value | undefined) => void) | undefined;

  put(value: Value): void {
    if (this.ending !== undefined) return;
    // A waiting reader gets the value at once, so that the next `put` cannot replace it.
    if (this.wake === undefined) this.newest = value;
    else this.hand(value);
  }

  /** The reader still gets the value that is waiting, and then the error if there is one. */
  close(error?: unknown): void {
    this.ending ??= { error };
    this.hand(undefined);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Value> {
    for (let value = await this.take(); value !== undefined; value = await this.take()) yield value;
    if (this.ending?.error !== undefined) throw this.ending.error;
  }

  private take(): Promise<Value | undefined> {
    const { newest } = this;
    this.newest = undefined;
    if (newest !== undefined || this.ending !== undefined) return Promise.resolve(newest);
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  private hand(value: Value | undefined): void {
    this.wake?.(value);
    this.wake = undefined;
  }
}
