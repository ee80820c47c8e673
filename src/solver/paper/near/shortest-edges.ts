import { NONE } from "../../../problem/chains.js";
import type { Run } from "../run.js";
import { Heap } from "./heap.js";

/** Which edges may still be taken. One that is ruled out must stay so. */
export interface EdgeRules {
  /** The other end of the best edge that `stop` may take now, or NONE. */
  bestPartner(stop: number): number;
  /** Lower is better. */
  keyOf(stop: number, partner: number): number;
  allows(stop: number, partner: number): boolean;
}

const WORK_PER_TURN = 20;

/**
 * Gives the edges that the rules allow, best first, without listing them all. Each stop waits with its best edge,
 * and looks for another only if that one has been ruled out when its turn comes.
 */
export class ShortestEdges {
  /** The ends of the edge that `next` found. */
  from = NONE;
  to = NONE;
  private readonly waiting: Heap;
  private readonly partners: Int32Array;

  constructor(
    private readonly run: Run,
    private readonly rules: EdgeRules,
  ) {
    this.waiting = new Heap(run.graph.stopCount);
    this.partners = new Int32Array(run.graph.stopCount).fill(NONE);
  }

  /** No edge of `stop` may have a key below `leastKey`. */
  add(stop: number, leastKey: number): void {
    this.waiting.push(stop, leastKey);
  }

  /** There must be an edge left, and the caller must take it. */
  next(): void {
    const { rules, partners, waiting } = this;
    for (;;) {
      this.run.budget.spendOrThrow(WORK_PER_TURN);
      const from = waiting.pop();
      const isKnown = partners[from] !== NONE && rules.allows(from, partners[from]!);
      const to = isKnown ? partners[from]! : rules.bestPartner(from);
      if (to === NONE) continue;
      const key = rules.keyOf(from, to);
      const leads = waiting.wouldLead(key);
      partners[from] = to;
      waiting.push(from, key);
      if (!leads) continue;
      this.from = from;
      this.to = to;
      return;
    }
  }
}
