import { NONE } from "../../problem/chains.js";
import type { Direction, Tour } from "../tour/tour.js";

/** A run is three numbers: its lowest rank, its highest, and 1 or -1 for the direction in which the path reads it. */
const RUN = 3;

/**
 * The path that a Lin-Kernighan move would leave, while the move is only being tried. The tour itself is not changed.
 *
 * A node's rank is its distance along the tour from the first loose end, t2. A run is a range of ranks that is still
 * unbroken, and the path is a short list of runs. Each level of the search has its own list, so backtracking costs
 * nothing. A run is identified by its offset in `runs`.
 */
export class TrialPath {
  /** The direction in the tour in which ranks grow. */
  direction: Direction = 1;
  private origin = 0;
  private readonly runs: Int32Array;
  private readonly stride: number;
  /** For each level, the offset after its last run. */
  private readonly ends: Int32Array;

  constructor(
    private readonly tour: Tour,
    private readonly size: number,
    deepestLevel: number,
    // A step cuts at most two runs.
    mostRuns = 2 * deepestLevel + 1,
  ) {
    this.stride = RUN * mostRuns;
    this.runs = new Int32Array(this.stride * (deepestLevel + 1));
    this.ends = new Int32Array(deepestLevel + 1);
    this.ends[0] = this.put(0, 0, size - 1, 1);
  }

  /** Level 0 becomes the whole tour, read from `looseEnd` in `direction`. */
  open(looseEnd: number, direction: Direction): void {
    this.origin = this.tour.position(looseEnd);
    this.direction = direction;
  }

  rankOf(node: number): number {
    const rank = Math.imul(this.tour.position(node) - this.origin, this.direction);
    return rank + ((rank >> 31) & this.size);
  }

  runOf(level: number, rank: number): number {
    const { runs } = this;
    let run = level * this.stride;
    while (((rank - runs[run]!) | (runs[run + 1]! - rank)) < 0) run += RUN;
    return run;
  }

  /**
   * The node before `node` on the path, which becomes the loose end if the present one is joined to `node`.
   * NONE where that would add an edge of the tour, or cut one that the move added.
   */
  cuttableBefore(level: number, node: number, rank: number, looseRank: number): number {
    // Neighbouring ranks share an edge of the tour, which is still there or was cut by this move.
    if (rank === looseRank + 1 || rank === looseRank - 1) return NONE;
    const run = this.runOf(level, rank);
    const step = this.runs[run + 2]!;
    const beginsRun = rank === this.runs[run + ((1 - step) >> 1)];
    return beginsRun ? NONE : this.tour.neighbour(node, Math.imul(step, -this.direction));
  }

  /** Whether the path leaves the run at this rank, and so by an edge that the move added. */
  endsRun(run: number, rank: number): boolean {
    return rank === this.runs[run + ((1 + this.runs[run + 2]!) >> 1)];
  }

  /** Level `into` becomes this one with everything before `rank` reversed. */
  reverseBefore(level: number, rank: number, into: number): void {
    const { runs } = this;
    const cut = this.runOf(level, rank);
    const low = runs[cut]!;
    const high = runs[cut + 1]!;
    const rising = runs[cut + 2] === 1;
    let at = into * this.stride;
    at = rising ? this.put(at, low, rank - 1, -1) : this.put(at, rank + 1, high, 1);
    for (let run = cut - RUN; run >= level * this.stride; run -= RUN) {
      at = this.put(at, runs[run]!, runs[run + 1]!, -runs[run + 2]!);
    }
    at = rising ? this.put(at, rank, high, 1) : this.put(at, low, rank, -1);
    this.ends[into] = this.copy(at, cut + RUN, this.ends[level]!);
  }

  /**
   * The next level is this one with the segment up to `early` and the segment from there up to `late`
   * swapped. Every run of this level must be rising.
   */
  swapLeading(level: number, early: number, late: number): void {
    const { runs } = this;
    const earlyRun = this.runOf(level, early);
    const lateRun = this.runOf(level, late);
    let at = (level + 1) * this.stride;
    if (earlyRun === lateRun) {
      at = this.put(at, early + 1, late, 1);
    } else {
      at = this.put(at, early + 1, runs[earlyRun + 1]!, 1);
      at = this.copy(at, earlyRun + RUN, lateRun);
      at = this.put(at, runs[lateRun]!, late, 1);
    }
    at = this.copy(at, level * this.stride, earlyRun);
    at = this.put(at, runs[earlyRun]!, early, 1);
    at = this.put(at, late + 1, runs[lateRun + 1]!, 1);
    this.ends[level + 1] = this.copy(at, lateRun + RUN, this.ends[level]!);
  }

  /** Level 1 is level 0 with the ranks below `early`, and those from `early` to `late`, each reversed in place. */
  reverseLeadingPair(early: number, late: number): void {
    let at = this.put(this.stride, 0, early - 1, -1);
    at = this.put(at, early, late, -1);
    this.ends[1] = this.put(at, late + 1, this.size - 1, 1);
  }

  private put(at: number, low: number, high: number, step: number): number {
    this.runs[at] = low;
    this.runs[at + 1] = high;
    this.runs[at + 2] = step;
    return at + RUN;
  }

  private copy(to: number, from: number, end: number): number {
    const { runs } = this;
    let at = to;
    for (let i = from; i < end; i++) runs[at++] = runs[i]!;
    return at;
  }
}
