import { NONE } from "../../../problem/chains.js";
import { Shortlist } from "../../core/shortlist.js";
import type { Run } from "../run.js";
import { type Collector, StopSet } from "./stop-set.js";

const NEAREST = 24;
/** A weight and a node for each of the nearest, and for the gap. */
const STRIDE = 2 * (NEAREST + 1);
const EVERY_WEIGHT = 2 ** 30 - 1;

/** Each node's nearest few, sorted when they are first asked for. A NeighbourScan goes on beyond them. */
export class SortedNeighbours {
  /** Pairs of a weight and a node, lightest first. */
  readonly entries: Int32Array;
  readonly everyStop: StopSet;
  /** A node's row holds every node that is lighter than this, and no other. */
  readonly reaches: Int32Array;
  /** One more than where its row ends; 0 until it is sorted. */
  private readonly ends: Int32Array;
  private readonly found = new Shortlist(NEAREST + 1);

  constructor(private readonly run: Run) {
    const { size } = run.graph;
    this.entries = new Int32Array(STRIDE * size);
    this.reaches = new Int32Array(size);
    this.ends = new Int32Array(size);
    this.everyStop = new StopSet(run);
  }

  rowStart(node: number): number {
    return STRIDE * node;
  }

  rowEnd(node: number): number {
    if (this.ends[node] === 0) this.sortRow(node);
    return this.ends[node]! - 1;
  }

  private sortRow(node: number): void {
    const { found, entries } = this;
    const { gap } = this.run.graph;
    found.clear(NEAREST + 1);
    let reach = 0;
    // Every stop is as near to the gap as any other, so its row stays empty.
    if (node !== gap) {
      if (gap !== NONE) found.offer(gap, this.run.distance(node, gap));
      this.everyStop.search(node, found);
      reach = Math.min(found.bar, EVERY_WEIGHT);
    }
    let at = this.rowStart(node);
    for (let i = 0; i < found.length && found.keys[i]! < reach; i++) {
      entries[at++] = found.keys[i]!;
      entries[at++] = found.items[i]!;
    }
    this.reaches[node] = reach;
    this.ends[node] = at + 1;
  }
}

/** A weight and a node make one number that sorts by the weight. */
const NODE_RANGE = 2 ** 24;

/** Goes through all other nodes by rising distance from one, in rings that are fetched only when they are reached. */
export class NeighbourScan implements Collector {
  node = NONE;
  weight = 0;
  /** The ring holds the weights from `floor` up to `bar`. */
  bar = 0;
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
    this.bar = this.lists.reaches[owner]!;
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
      if (this.bar >= Math.min(limit, EVERY_WEIGHT)) return false;
      this.fetchRing(Math.min(limit, EVERY_WEIGHT));
    }
    const packed = this.ring[this.ringAt++]!;
    this.weight = (packed / NODE_RANGE) | 0;
    this.node = (packed - this.weight * NODE_RANGE) | 0;
    return this.weight < limit;
  }

  private fetchRing(limit: number): void {
    const { run, owner } = this;
    const { gap, isTable, stopCount } = run.graph;
    this.floor = this.bar;
    // A table's row is read whole, however thin the ring.
    this.bar = isTable || owner === gap ? limit : Math.min(limit, 2 * this.floor + 1);
    this.ringAt = this.ringLength = 0;
    if (owner === gap) {
      for (let stop = 0; stop < stopCount; stop++) this.offer(stop, run.distance(gap, stop));
      return;
    }
    if (gap !== NONE) this.offer(gap, run.distance(owner, gap));
    this.lists.everyStop.search(owner, this);
    this.ring.subarray(0, this.ringLength).sort();
  }
}
