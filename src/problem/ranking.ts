/** Two sums that differ by less than this share are the same but for rounding. */
const SAME_SUM = 1e-12;
const SAME_LATENESS = 1e-9;

/** What decides which of two tours is better. Each field counts only where all before it tie, and less is better. */
export interface Rank {
  readonly forbiddenLegs: number;
  /** Misplaced stops and broken precedences. A search that never breaks these leaves it out. */
  readonly brokenRules?: number;
  /** With whatever else is over its limit, such as a load. */
  readonly lateness: number;
  /** Of the stops that are left out though they have no skip cost: their summed priority, and their count. */
  readonly lostPriority?: number;
  readonly lostStops?: number;
  /** Left out where the objective is the cost, unless there is a `duration`. */
  readonly objective?: number;
  readonly duration?: number | undefined;
  readonly cost: number;
}

/** Negative if `one` is better, positive if `other` is. */
export function compareRanks(one: Rank, other: Rank): number {
  return (
    one.forbiddenLegs - other.forbiddenLegs ||
    (one.brokenRules ?? 0) - (other.brokenRules ?? 0) ||
    compareWithRounding(one.lateness, other.lateness, SAME_LATENESS) ||
    (one.lostPriority ?? 0) - (other.lostPriority ?? 0) ||
    (one.lostStops ?? 0) - (other.lostStops ?? 0) ||
    compareWithRounding(one.objective ?? 0, other.objective ?? 0) ||
    compareWithRounding(one.duration ?? 0, other.duration ?? 0) ||
    one.cost - other.cost
  );
}

export function compareWithRounding(one: number, other: number, share = SAME_SUM): number {
  return Math.abs(one - other) <= share * Math.min(Math.abs(one), Math.abs(other)) ? 0 : one - other;
}
