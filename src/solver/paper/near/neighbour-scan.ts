import { NONE } from "../../../problem/chains.js";
import type { Run } from "../run.js";
import type { Collector } from "./nearest-set.js";
import { EVERY_WEIGHT, type SortedNeighbours } from "./sorted-neighbours.js";

/** A weight and a node make one number that sorts by the weight. */
const NODE_RANGE = 2 ** 24;

/**
 * Lists all other nodes by rising distance from one. Beyond its sorted row, they are fetched in shells of doubling
 * radius.
 */
export class NeighbourScan implements Collector {
  node = NONE;
  weight = 0;
  /** The shell holds the weights from `floor` up to `threshold`. */
  threshold = 0;
  private floor = 0;
  private owner = NONE;
  private at = 0;
  private end = 0;
  private readonly lists: SortedNeighbours;
  private readonly shell: Float64Array;
  private shellAt = 0;
  private shellLength = 0;

  constructor(private readonly run: Run) {
    this.lists = run.neighbours;
    this.shell = new Float64Array(run.graph.size);
  }

  open(owner: number): void {
    this.owner = owner;
    this.at = this.lists.rowStart(owner);
    this.end = this.lists.rowEnd(owner);
    this.threshold = this.lists.reaches[owner]!;
    this.shellAt = this.shellLength = 0;
  }

  /** Moves `node` and `weight` on, and counts a DE. Returns false once the weight would be `limit` or more. */
  next(limit: number): boolean {
    if (this.at === this.end) return this.nextInShell(limit);
    const { entries } = this.lists;
    this.weight = entries[this.at++]!;
    this.node = entries[this.at++]!;
    this.run.budget.distanceEvaluations++;
    return this.weight < limit;
  }

  offer(node: number, weight: number): void {
    if (weight >= this.floor) this.shell[this.shellLength++] = weight * NODE_RANGE + node;
  }

  private nextInShell(limit: number): boolean {
    while (this.shellAt === this.shellLength) {
      if (this.threshold >= Math.min(limit, EVERY_WEIGHT)) return false;
      this.fetchShell(Math.min(limit, EVERY_WEIGHT));
    }
    const packed = this.shell[this.shellAt++]!;
    this.weight = (packed / NODE_RANGE) | 0;
    this.node = (packed - this.weight * NODE_RANGE) | 0;
    return this.weight < limit;
  }

  private fetchShell(limit: number): void {
    const { run, owner } = this;
    const { dummy, isMatrix, stopCount } = run.graph;
    this.floor = this.threshold;
    // A matrix's row is read whole, however thin the shell.
    this.threshold = isMatrix || owner === dummy ? limit : Math.min(limit, 2 * this.floor + 1);
    this.shellAt = this.shellLength = 0;
    if (owner === dummy) {
      for (let node = 0; node < stopCount; node++) this.offer(node, run.distance(dummy, node));
      return;
    }
    if (dummy !== NONE) this.offer(dummy, run.distance(owner, dummy));
    this.lists.everyNode.search(owner, this);
    this.shell.subarray(0, this.shellLength).sort();
  }
}
