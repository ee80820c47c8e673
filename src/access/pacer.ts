const CALLS_PER_TURN = 4;

/**
 * Lets only a few calls begin in each turn of the event loop. Starting a job takes several turns, so a flood of polls
 * that made each turn long would leave the workers idle.
 */
export class Pacer {
  private readonly waiting: (() => void)[] = [];
  private begun = 0;

  /** Resolves when the call may begin. Calls keep their order. */
  turn(): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      this.letIn();
    });
  }

  private letIn(): void {
    while (this.begun < CALLS_PER_TURN && this.waiting.length > 0) {
      if (this.begun++ === 0) setImmediate(() => this.nextTurn());
      this.waiting.shift()!();
    }
  }

  private nextTurn(): void {
    this.begun = 0;
    this.letIn();
  }
}
