/**
 * Hands values to one reader, and holds only the newest that it has not taken. Each state of a job replaces the
 * last, so a slow reader loses nothing; a queue would grow for as long as it stalled.
 */
export class Mailbox<Value extends object> implements AsyncIterable<Value> {
  private newest: Value | undefined;
  private ending: { readonly error?: unknown } | undefined;
  private wake: ((value: Value | undefined) => void) | undefined;

  put(value: Value): void {
    if (this.ending !== undefined) return;
    // Handed over at once, so that a value which finds the reader waiting is never replaced.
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
