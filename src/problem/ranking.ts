/** Two sums of lateness that differ by less than this share are the same but for rounding. */
const SAME_LATENESS = 1e-9;

/** What decides which of two tours is better. Each field counts only where all before it tie, and less is better. */
export interface Rank {
  readonly forbiddenLegs: number;
  /** Misplaced stops and broken precedences. A search that never breaks these leaves it out. */
  readonly brokenRules?: number;
  readonly lateness: number;
  /** Left out where the objective is the cost. */
  readonly objective?: number;
  readonly cost: number;
}

/** Negative if `one` is better, positive if `other` is. */
export function compareRanks(one: Rank, other: Rank): number {
  return (
    one.forbiddenLegs - other.forbiddenLegs ||
    (one.brokenRules ?? 0) - (other.brokenRules ?? 0) ||
    compareLateness(one.lateness, other.lateness) ||
    (one.objective ?? 0) - (other.objective ?? 0) ||
    one.cost - other.cost
  );
}

function compareLateness(one: number, other: number): number {
  return Math.abs(one - other) <= SAME_LATENESS * Math.min(one, other) ? 0 : one - other;
}
