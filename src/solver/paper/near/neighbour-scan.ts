import { NONE } from "../../../problem/chains.js";
import type { Run } from "../run.js";
import { EVERY_WEIGHT, type SortedNeighbours } from "./sorted-neighbours.js";
import type { Collector } from "./stop-set.js";

/** A weight and a node make one number that sorts by the weight. */
const NODE_RANGE = 2 ** 24;

/** Goes through all other nodes by rising distance from one, in rings that are fetched only when they are reached. */
export class NeighbourScan implements Collector {
  node = NONE;
  weight = 0;
  /** The ring holds the weights from `floor` up to `threshold`. */
  threshold = 0;
  private floor = 0;
  private owner = NONE;
  private at = 0;
  private end = 0;
  private readonly lists: SortedNeighbours;
  private readonly ring: Float64Array;
  private ringAt = 0;
  private ringLength = 0;

  constructor(private readonly run: Run) {
    this.lists = run.neighbours;
    this.ring = new Float64Array(run.graph.size);
  }

  open(owner: number): void {
    this.owner = owner;
    this.at = this.lists.rowStart(owner);
    this.end = this.lists.rowEnd(owner);
    this.threshold = this.lists.reaches[owner]!;
    this.ringAt = this.ringLength = 0;
  }

  /** Moves `node` and `weight` on, and counts a DE. Returns false once the weight would be `limit` or more. */
  next(limit: number): boolean {
    if (this.at === this.end) return this.nextInRing(limit);
    const { entries } = this.lists;
    this.weight = entries[this.at++]!;
    this.node = entries[this.at++]!;
    this.run.budget.distanceEvaluations++;
    return this.weight < limit;
  }

  offer(node: number, weight: number): void {
    if (weight >= this.floor) this.ring[this.ringLength++] = weight * NODE_RANGE + node;
  }

  private nextInRing(limit: number): boolean {
    while (this.ringAt === this.ringLength) {
      if (this.threshold >= Math.min(limit, EVERY_WEIGHT)) return false;
      this.fetchRing(Math.min(limit, EVERY_WEIGHT));
    }
    const packed = this.ring[this.ringAt++]!;
    this.weight = (packed / NODE_RANGE) | 0;
    this.node = (packed - this.weight * NODE_RANGE) | 0;
    return this.weight < limit;
  }

  private fetchRing(limit: number): void {
    const { run, owner } = this;
    const { dummy, isMatrix, stopCount } = run.graph;
    this.floor = this.threshold;
    // A table's row is read whole, however thin the ring.
    this.threshold = isMatrix || owner === dummy ? limit : Math.min(limit, 2 * this.floor + 1);
    this.ringAt = this.ringLength = 0;
    if (owner === dummy) {
      for (let stop = 0; stop < stopCount; stop++) this.offer(stop, run.distance(dummy, stop));
      return;
    }
    if (dummy !== NONE) this.offer(dummy, run.distance(owner, dummy));
    this.lists.everyStop.search(owner, this);
    this.ring.subarray(0, this.ringLength).sort();
  }
}
