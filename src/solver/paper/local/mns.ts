/**
 * Multi-Neighborhood Search (MNS; the paper's section II-B). One scan of all pairs of positions queues every improving
 * reversal (a 2-opt move), rotation (an Or-opt move of one node) and swap. They are made from the best down, and then
 * the changed parts of the tour are scanned again, until no move improves it.
 *
 * A queued move is made only while its gain is still exact. The paper leaves open which moves an earlier one
 * invalidates. Here a move is dropped if one of its edges was cut or, for a reversal, if just one was turned.
 */

import { NONE } from "../../../problem/chains.js";
import { WorkingTour } from "../../tour/working-tour.js";
import type { LocalSearch, Run } from "../run.js";
import { LONGEST_QUEUE, MoveQueue } from "./move-queue.js";
import { ScannedTour } from "./moves.js";
import { Scan } from "./scan.js";

export function multiNeighborhoodSearch(run: Run, longestQueue = LONGEST_QUEUE): LocalSearch {
  const { size } = run.graph;
  const scanned = new ScannedTour(run);
  const scan = new Scan(run, scanned);
  const queue = new MoveQueue(Math.min(longestQueue, 2 * size * size));
  const changes = new Changes(size);

  return ({ order, weight }) => {
    const tour = new WorkingTour(run.graph, order, weight);
    const makeMove = (kind: number, i: number, j: number, gain: number) => {
      if (!scanned.isOpen(kind, i, j)) return;
      if (scanned.apply(tour, kind, i, j, gain)) run.moved(tour);
      // Scan this node again: a later reversal may turn its edges back, which would look like no change at all.
      else changes.forget(scanned.nodes[i + 1]!);
    };
    for (let before = Infinity; tour.weight < before; ) {
      before = tour.weight;
      scanned.read(tour.toOrder());
      queue.clear();
      scan.offerMoves(changes.sinceLastScan(scanned.nodes), queue);
      if (queue.hasDroppedMoves) changes.forgetAll();
      queue.drain(run.budget, makeMove);
    }
    return run.settled(tour);
  };
}

/** Remembers the edges of the last scan. A move whose edges are all as they were then need not be scanned again. */
class Changes {
  private readonly successors: Int32Array;
  private readonly modified: Uint8Array;

  constructor(size: number) {
    this.successors = new Int32Array(size).fill(NONE);
    this.modified = new Uint8Array(size);
  }

  /** Marks each position of `nodes` that has a new or a turned edge. */
  sinceLastScan(nodes: Int32Array): Uint8Array {
    const { successors, modified } = this;
    const size = modified.length;
    // The whole tour read backwards is no change, so the way that most edges lie counts as unturned.
    let forwards = 0;
    for (let at = 1; at <= size; at++) {
      if (successors[nodes[at]!] === nodes[at + 1]) forwards++;
      else if (successors[nodes[at]!] === nodes[at - 1]) forwards--;
    }
    const step = forwards >= 0 ? 1 : -1;
    for (let at = 1; at <= size; at++) {
      modified[at - 1] =
        successors[nodes[at - step]!] === nodes[at] && successors[nodes[at]!] === nodes[at + step] ? 0 : 1;
    }
    for (let at = 1; at <= size; at++) successors[nodes[at]!] = nodes[at + 1]!;
    return modified;
  }

  forget(node: number): void {
    this.successors[node] = NONE;
  }

  forgetAll(): void {
    this.successors.fill(NONE);
  }
}
