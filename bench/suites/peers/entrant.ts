import type { Problem } from "../../../src/problem/problem.js";
import type { Shuffled } from "../../../src/study/shuffle.js";

/** One instance with its stops in one order, as every entrant gets it. */
export interface Heat {
  readonly problem: Problem;
  readonly shuffled: Shuffled;
  /** `auto` gets these points of the plane as latitudes and longitudes. */
  readonly isOnGlobe: boolean;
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
  /** For each budget, the ever better tours that it found in time. Undefined if it cannot solve this kind of instance. */
  run(heat: Heat): Promise<Find[][] | undefined>;
}
