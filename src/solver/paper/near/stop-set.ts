import { NONE } from "../../../problem/chains.js";
import { type BoxTree, LEAF_BITS } from "../../geometry/box-tree.js";
import type { CountedLookups } from "./lookups.js";
import { NodeSet } from "./node-set.js";

/** Infinity would do, but V8 would box it. */
const BEYOND_ANY_KEY = 2 ** 30 - 1;

/** Takes the stops that a search finds. */
export interface Collector {
  /** Only keys below this are wanted. */
  readonly threshold: number;
  offer(stop: number, key: number): void;
}

class Closest implements Collector {
  threshold = BEYOND_ANY_KEY;
  stop = NONE;
  except = NONE;

  offer(stop: number, key: number): void {
    if (stop === this.except) return;
    this.threshold = key;
    this.stop = stop;
  }
}

/**
 * A shrinking set of stops that finds its members near a given stop. It finds just what a scan of them all would,
 * but skips the boxes that are too far off. A member's key is its distance less its bonus.
 */
export class StopSet {
  readonly stops: NodeSet;
  private readonly tree: BoxTree;
  /** For each cell, its members and their largest bonus. */
  private readonly counts: Int32Array;
  private readonly cellBonuses: Int32Array;
  private readonly closest = new Closest();
  private lookups = 0;

  constructor(
    private readonly run: CountedLookups,
    private readonly bonuses: Int32Array = new Int32Array(run.graph.stopCount),
  ) {
    this.stops = new NodeSet(run.graph.stopCount, run.graph.size);
    this.tree = run.boxes;
    this.counts = new Int32Array(2 * this.tree.firstLeaf);
    this.cellBonuses = new Int32Array(this.counts.length);
    this.refill();
  }

  /** The key of the stop that `nearest` last returned. */
  get nearestKey(): number {
    return this.closest.threshold;
  }

  refill(): void {
    const { counts, cellBonuses, bonuses } = this;
    this.stops.refill();
    if (this.run.graph.isMatrix) return;
    counts.fill(0);
    for (let stop = 0; stop < bonuses.length; stop++) {
      const leaf = this.leafOf(stop);
      counts[leaf]!++;
      cellBonuses[leaf] = Math.max(cellBonuses[leaf]!, bonuses[stop]!);
    }
    for (let cell = this.tree.firstLeaf - 1; cell >= 1; cell--) {
      counts[cell] = counts[2 * cell]! + counts[2 * cell + 1]!;
      cellBonuses[cell] = Math.max(cellBonuses[2 * cell]!, cellBonuses[2 * cell + 1]!);
    }
  }

  remove(stop: number): void {
    this.stops.remove(stop);
    if (this.run.graph.isMatrix) return;
    for (let cell = this.leafOf(stop); cell >= 1; cell >>= 1) this.counts[cell]!--;
  }

  /** The member with the lowest key, other than `from` and `except`, or NONE. */
  nearest(from: number, except = NONE): number {
    const { closest } = this;
    closest.threshold = BEYOND_ANY_KEY;
    closest.stop = NONE;
    closest.except = except;
    this.search(from, closest);
    return closest.stop;
  }

  search(from: number, found: Collector): void {
    const { stops } = this;
    this.lookups = 0;
    if (this.run.graph.isMatrix) {
      for (let i = 0; i < stops.size; i++) this.consider(from, stops.members[i]!, found);
    } else {
      // Outwards from its own leaf, which lowers the threshold soonest.
      this.descend(from, this.leafOf(from), -BEYOND_ANY_KEY, found);
      for (let cell = this.leafOf(from); cell > 1; cell >>= 1)
        this.descend(from, cell ^ 1, this.leastKey(from, cell ^ 1), found);
    }
    this.run.lookedUp(this.lookups);
  }

  private leafOf(stop: number): number {
    return this.tree.firstLeaf + (stop >> LEAF_BITS);
  }

  private leastKey(from: number, cell: number): number {
    return this.counts[cell] === 0 ? BEYOND_ANY_KEY : this.tree.leastWeight(from, cell) - this.cellBonuses[cell]!;
  }

  private descend(from: number, cell: number, leastKey: number, found: Collector): void {
    if (leastKey >= found.threshold || this.counts[cell] === 0) return;
    if (cell >= this.tree.firstLeaf) {
      const first = (cell - this.tree.firstLeaf) << LEAF_BITS;
      const end = Math.min(first + (1 << LEAF_BITS), this.bonuses.length);
      for (let stop = first; stop < end; stop++) if (this.stops.has(stop)) this.consider(from, stop, found);
      return;
    }
    const left = this.leastKey(from, 2 * cell);
    const right = this.leastKey(from, 2 * cell + 1);
    const nearer = left <= right ? 2 * cell : 2 * cell + 1;
    this.descend(from, nearer, Math.min(left, right), found);
    this.descend(from, nearer ^ 1, Math.max(left, right), found);
  }

  private consider(from: number, stop: number, found: Collector): void {
    if (stop === from) return;
    this.lookups++;
    const key = this.run.graph.weight(from, stop) - this.bonuses[stop]!;
    if (key < found.threshold) found.offer(stop, key);
  }
}
