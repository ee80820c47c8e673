import { NONE } from "../../../problem/chains.js";
import type { Run } from "../run.js";
import { Heap } from "./heap.js";

/** Which edges may still be taken. One that is ruled out must stay so. */
export interface EdgeRules {
  /** The other end of the best edge that `node` may take now, or NONE. */
  bestPartner(node: number): number;
  /** Lower is better. */
  keyOf(node: number, partner: number): number;
  allows(node: number, partner: number): boolean;
}

const WORK_PER_TURN = 20;

/**
 * Yields the allowed edges, best first, without listing them all. Each node waits in a heap with its best edge, and
 * looks for another only if that one has been ruled out when it reaches the top.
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

  /** No edge of `node` may have a key below `leastKey`. */
  add(node: number, leastKey: number): void {
    this.waiting.push(node, leastKey);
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
