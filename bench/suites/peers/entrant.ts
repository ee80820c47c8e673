import type { Problem } from "../../../src/problem/problem.js";
import type { Shuffled } from "../../../src/study/shuffle.js";

/** One instance with its stops in one order, as every entrant gets it. */
export interface Heat {
  readonly problem: Problem;
  readonly shuffled: Shuffled;
  readonly seed: number;
  /** A run ends on reaching this, which only saves time. */
  readonly best: number;
  /** In milliseconds, rising. */
  readonly budgets: readonly number[];
}

/** A tour's cost, and when it was had. */
export interface Find {
  readonly cost: number;
  readonly ms: number;
}

export interface Entrant {
  readonly name: string;
  /** The best that it has by each budget, if any. Undefined where it does not take such an instance. */
  run(heat: Heat): Promise<(Find | undefined)[] | undefined>;
}
