/**
 * Lets one call begin in each turn of the event loop. A worker that has finished waits for the end of a turn to get its
 * next job, so a flood of polls that made each turn long would leave the workers idle.
 */
export class Pacer {
  private readonly waiting: (() => void)[] = [];
  private isTurnTaken = false;

  /** Resolves when the call may begin. Calls keep their order. */
  turn(): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      if (!this.isTurnTaken) this.letNextIn();
    });
  }

  private letNextIn(): void {
    const next = this.waiting.shift();
    this.isTurnTaken = next !== undefined;
    if (next === undefined) return;
    setImmediate(() => this.letNextIn());
    next();
  }
}
