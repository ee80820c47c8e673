import type { Run } from "../run.js";
import { REVERSE, ROTATE, type ScannedTour, SWAP } from "./moves.js";

export interface MoveSink {
  /** Only moves that gain more than this are wanted. */
  readonly threshold: number;
  offer(kind: number, i: number, j: number, gain: number): void;
}

/**
 * The scan of MNS: for each pair of positions, the gains of the reversal, both rotations and the swap. It keeps the
 * distances from three consecutive nodes, so a pair costs one DE. Its arrays are laid out as `ScannedTour.nodes` is.
 */
export class Scan {
  private fromPrevious: Int32Array;
  private fromCurrent: Int32Array;
  private fromNext: Int32Array;
  /** What the tour saves if the node is taken out. */
  private readonly removals: Int32Array;
  /** Pairs of a first position and an end: the unmodified segments that the scan has passed. */
  private readonly passed: number[] = [];

  constructor(
    private readonly run: Run,
    private readonly tour: ScannedTour,
  ) {
    const { length } = tour.nodes;
    this.fromPrevious = new Int32Array(length);
    this.fromCurrent = new Int32Array(length);
    this.fromNext = new Int32Array(length);
    this.removals = new Int32Array(length);
  }

  /**
   * Offers the moves of every pair with a modified position. Adjacent pairs are skipped, as their moves repeat others.
   */
  offerMoves(modified: Uint8Array, sink: MoveSink): void {
    const { passed, run } = this;
    const { nodes, edges } = this.tour;
    const { size } = run.graph;
    for (let at = 1; at <= size; at++) {
      this.removals[at] = edges[at - 1]! + edges[at]! - run.distance(nodes[at - 1]!, nodes[at + 1]!);
    }
    passed.length = 0;
    for (let i = 0; i < size; i++) {
      if (modified[i] === 0) {
        if (passed.at(-1) === i) passed[passed.length - 1] = i + 1;
        else passed.push(i, i + 1);
        continue;
      }
      if (i === 0 || modified[i - 1] === 0) {
        this.shiftIn(nodes[i]!, i);
        this.shiftIn(nodes[i + 1]!, i);
      }
      this.shiftIn(nodes[i + 2]!, i);
      for (let at = 0; at < passed.length; at += 2) {
        this.offerPairs(i, Math.max(passed[at]!, i + 2 - size), Math.min(passed[at + 1]!, i - 1), sink);
      }
      this.offerPairs(i, i + 2, i === 0 ? size - 1 : size, sink);
    }
  }

  /** Moves the three rows on by one node, and fills the newest with the distances that the pairs of `i` need. */
  private shiftIn(node: number, i: number): void {
    const { passed, fromPrevious: row } = this;
    this.fromPrevious = this.fromCurrent;
    this.fromCurrent = this.fromNext;
    this.fromNext = row;
    for (let at = 0; at < passed.length; at += 2) this.measure(row, node, passed[at]!, passed[at + 1]! + 2);
    this.measure(row, node, i + 2, row.length);
  }

  private measure(row: Int32Array, node: number, first: number, end: number): void {
    this.run.graph.fillWeights(node, this.tour.nodes, row, first, end);
    this.run.lookedUp(end - first);
  }

  private offerPairs(i: number, firstJ: number, endJ: number, sink: MoveSink): void {
    if (firstJ >= endJ) return;
    const { fromPrevious, fromCurrent, fromNext, removals } = this;
    const { edges } = this.tour;
    const edgeI = edges[i + 1]!;
    const bothEdgesI = edges[i]! + edgeI;
    const removalI = removals[i + 1]!;
    const threshold = sink.threshold | 0;
    // Each weight is read once, and carried over to the next value of j.
    let edgeJ = edges[firstJ]!;
    let between = fromCurrent[firstJ]!;
    let toAfterJ = fromCurrent[firstJ + 1]!;
    let betweenAfters = fromNext[firstJ + 1]!;
    for (let j = firstJ; j < endJ; j++) {
      const edgeBeforeJ = edgeJ;
      const toBeforeJ = between;
      const fromAfterI = betweenAfters;
      edgeJ = edges[j + 1]!;
      between = toAfterJ;
      toAfterJ = fromCurrent[j + 2]!;
      betweenAfters = fromNext[j + 2]!;
      const reversal = (edgeI + edgeJ - between - betweenAfters) | 0;
      const rotationLeft = (removalI + edgeJ - between - toAfterJ) | 0;
      const rotationRight = (removals[j + 1]! + edgeI - between - fromAfterI) | 0;
      const swap = (bothEdgesI + edgeBeforeJ + edgeJ - fromPrevious[j + 1]! - fromAfterI - toBeforeJ - toAfterJ) | 0;
      if (reversal > threshold) sink.offer(REVERSE, i, j, reversal);
      if (rotationLeft > threshold) sink.offer(ROTATE, i, j, rotationLeft);
      if (rotationRight > threshold) sink.offer(ROTATE, j, i, rotationRight);
      if (swap > threshold) sink.offer(SWAP, i, j, swap);
    }
  }
}
