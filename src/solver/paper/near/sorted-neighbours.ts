import { NONE } from "../../../problem/chains.js";
import { Shortlist } from "../../core/shortlist.js";
import type { CountedLookups } from "./lookups.js";
import { NearestSet } from "./nearest-set.js";

const NEAREST = 24;
/** A weight and a node for each of the nearest, and for the dummy node. */
const STRIDE = 2 * (NEAREST + 1);
export const EVERY_WEIGHT = 2 ** 30 - 1;

/** Each node's nearest few, sorted when they are first asked for. A NeighbourScan goes on beyond them. */
export class SortedNeighbours {
  /** Pairs of a weight and a node, lightest first. */
  readonly entries: Int32Array;
  readonly everyNode: NearestSet;
  /** A node's row holds exactly the nodes whose edge from it weighs less than this. */
  readonly reaches: Int32Array;
  /** One more than where its row ends; 0 until it is sorted. */
  private readonly ends: Int32Array;
  private readonly found = new Shortlist(NEAREST + 1);

  constructor(private readonly run: CountedLookups) {
    const { size } = run.graph;
    this.entries = new Int32Array(STRIDE * size);
    this.reaches = new Int32Array(size);
    this.ends = new Int32Array(size);
    this.everyNode = new NearestSet(run);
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
    const { dummy } = this.run.graph;
    found.clear(NEAREST + 1);
    let reach = 0;
    // Every node is as near to the dummy node as any other, so its row stays empty.
    if (node !== dummy) {
      if (dummy !== NONE) found.offer(dummy, this.run.distance(node, dummy));
      this.everyNode.search(node, found);
      reach = Math.min(found.threshold, EVERY_WEIGHT);
    }
    let at = this.rowStart(node);
    for (let i = 0; i < found.length && found.keyAt(i) < reach; i++) {
      entries[at++] = found.keyAt(i);
      entries[at++] = found.itemAt(i);
    }
    this.reaches[node] = reach;
    this.ends[node] = at + 1;
  }
}
