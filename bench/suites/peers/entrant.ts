import type { Problem } from "../../../src/problem/problem.js";
import type { Shuffled } from "../../../src/study/shuffle.js";

/** One instance with its stops in one order, as every entrant gets it. */
export interface Heat {
  readonly problem: Problem;
  readonly shuffled: Shuffled;
  readonly seed: number;
  /** The best known cost. A run that reaches it ends early, to save time. */
  readonly best: number;
  /** In milliseconds, rising. */
  readonly budgets: readonly number[];
}

/** A tour's cost, and when the entrant found it. */
export interface Find {
  readonly cost: number;
  readonly ms: number;
}

export interface Entrant {
  readonly name: string;
  /** Its best tour, if any, within each budget. The result is undefined if it cannot solve this kind of instance. */
  run(heat: Heat): Promise<(Find | undefined)[] | undefined>;
}
