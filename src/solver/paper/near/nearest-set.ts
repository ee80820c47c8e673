import { NONE } from "../../../problem/chains.js";
import { type BoxTree, LEAF_BITS } from "../../geometry/box-tree.js";
import type { CountedLookups } from "./lookups.js";
import { NodeSet } from "./node-set.js";

/** Infinity would do, but V8 would box it. */
const BEYOND_ANY_KEY = 2 ** 30 - 1;

/** Takes the nodes that a search finds. */
export interface Collector {
  /** Only keys below this are wanted. */
  readonly threshold: number;
  offer(node: number, key: number): void;
}

class Closest implements Collector {
  threshold = BEYOND_ANY_KEY;
  node = NONE;
  except = NONE;

  offer(node: number, key: number): void {
    if (node === this.except) return;
    this.threshold = key;
    this.node = node;
  }
}

/**
 * A shrinking set of nodes that finds its members near a given node. The result is that of scanning them all, but boxes
 * that are too far away are skipped. A member's key is its distance less its bonus, which the savings heuristic sets.
 */
export class NearestSet {
  readonly nodes: NodeSet;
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
    this.nodes = new NodeSet(run.graph.stopCount, run.graph.size);
    this.tree = run.boxes;
    this.counts = new Int32Array(2 * this.tree.firstLeaf);
    this.cellBonuses = new Int32Array(this.counts.length);
    this.refill();
  }

  /** The key of the node that `nearest` last returned. */
  get nearestKey(): number {
    return this.closest.threshold;
  }

  refill(): void {
    const { counts, cellBonuses, bonuses } = this;
    this.nodes.refill();
    if (this.run.graph.isMatrix) return;
    counts.fill(0);
    for (let node = 0; node < bonuses.length; node++) {
      const leaf = this.leafOf(node);
      counts[leaf]!++;
      cellBonuses[leaf] = Math.max(cellBonuses[leaf]!, bonuses[node]!);
    }
    for (let cell = this.tree.firstLeaf - 1; cell >= 1; cell--) {
      counts[cell] = counts[2 * cell]! + counts[2 * cell + 1]!;
      cellBonuses[cell] = Math.max(cellBonuses[2 * cell]!, cellBonuses[2 * cell + 1]!);
    }
  }

  remove(node: number): void {
    this.nodes.remove(node);
    if (this.run.graph.isMatrix) return;
    for (let cell = this.leafOf(node); cell >= 1; cell >>= 1) this.counts[cell]!--;
  }

  /** The member with the lowest key, other than `from` and `except`, or NONE. */
  nearest(from: number, except = NONE): number {
    const { closest } = this;
    closest.threshold = BEYOND_ANY_KEY;
    closest.node = NONE;
    closest.except = except;
    this.search(from, closest);
    return closest.node;
  }

  search(from: number, found: Collector): void {
    const { nodes } = this;
    this.lookups = 0;
    if (this.run.graph.isMatrix) {
      for (let i = 0; i < nodes.size; i++) this.consider(from, nodes.members[i]!, found);
    } else {
      // Outwards from its own leaf, which lowers the threshold soonest.
      this.descend(from, this.leafOf(from), -BEYOND_ANY_KEY, found);
      for (let cell = this.leafOf(from); cell > 1; cell >>= 1)
        this.descend(from, cell ^ 1, this.leastKey(from, cell ^ 1), found);
    }
    this.run.lookedUp(this.lookups);
  }

  private leafOf(node: number): number {
    return this.tree.firstLeaf + (node >> LEAF_BITS);
  }

  private leastKey(from: number, cell: number): number {
    return this.counts[cell] === 0 ? BEYOND_ANY_KEY : this.tree.leastWeight(from, cell) - this.cellBonuses[cell]!;
  }

  private descend(from: number, cell: number, leastKey: number, found: Collector): void {
    if (leastKey >= found.threshold || this.counts[cell] === 0) return;
    if (cell >= this.tree.firstLeaf) {
      const first = (cell - this.tree.firstLeaf) << LEAF_BITS;
      const end = Math.min(first + (1 << LEAF_BITS), this.bonuses.length);
      for (let node = first; node < end; node++) if (this.nodes.has(node)) this.consider(from, node, found);
      return;
    }
    const left = this.leastKey(from, 2 * cell);
    const right = this.leastKey(from, 2 * cell + 1);
    const nearer = left <= right ? 2 * cell : 2 * cell + 1;
    this.descend(from, nearer, Math.min(left, right), found);
    this.descend(from, nearer ^ 1, Math.max(left, right), found);
  }

  private consider(from: number, node: number, found: Collector): void {
    if (node === from) return;
    this.lookups++;
    const key = this.run.graph.weight(from, node) - this.bonuses[node]!;
    if (key < found.threshold) found.offer(node, key);
  }
}
