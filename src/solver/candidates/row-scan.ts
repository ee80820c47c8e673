import { type Candidates, END_OF_ROW, offer, thresholdOf } from "./candidate-list.js";

/** Fills candidate lists from a full matrix, one row at a time. */
export class RowScan {
  /** Copies of the incoming lists' thresholds, side by side, so that a scan reads them from the CPU's cache. */
  private readonly incomingThresholds: Int32Array;

  /** Only edges between the first `nodeCount` nodes are offered. */
  constructor(
    private readonly candidates: Candidates,
    private readonly nodeCount: number,
  ) {
    // An undirected graph has one list, which gets each edge from the row of its owner alone.
    const isDirected = candidates.incoming !== candidates.outgoing;
    this.incomingThresholds = new Int32Array(nodeCount).fill(isDirected ? END_OF_ROW : -END_OF_ROW);
  }

  /** Offers every edge from one node but the fixed ones, whose `weights` are negative. The lowest `keys` win. */
  offerRow(from: number, weights: Int32Array, keys: Int32Array): void {
    // Each row starts just past its diagonal, so that ties do not all go to the same few nodes.
    this.offerRange(from, weights, keys, from + 1, this.nodeCount);
    this.offerRange(from, weights, keys, 0, Math.min(from, this.nodeCount));
  }

  private offerRange(from: number, weights: Int32Array, keys: Int32Array, first: number, end: number): void {
    const { incomingThresholds } = this;
    const { outgoing, incoming } = this.candidates;
    let threshold = thresholdOf(outgoing, from);
    for (let to = first; to < end; to++) {
      const key = keys[to]!;
      if (key < threshold && weights[to]! >= 0) {
        offer(outgoing, from, to, key);
        threshold = thresholdOf(outgoing, from);
      }
      if (key < incomingThresholds[to]! && weights[to]! >= 0) {
        offer(incoming, to, from, key);
        incomingThresholds[to] = thresholdOf(incoming, to);
      }
    }
  }
}
