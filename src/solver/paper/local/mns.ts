import { NONE } from "../../../problem/chains.js";
import { WorkingTour } from "../../tour/working-tour.js";
import type { LocalSearch, Run } from "../run.js";
import { LONGEST_QUEUE, MoveQueue } from "./move-queue.js";
import { ScannedTour } from "./moves.js";
import { Scan } from "./scan.js";

/**
 * Multi-Neighborhood Search: scans the tour for improving moves, makes them from the best down, skipping those
 * that an earlier one has spoilt, and scans again where the tour has changed.
 */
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
      // A later reversal may turn its edges back, which would look like no change at all.
      else changes.forget(scanned.ring[i + 1]!);
    };
    for (let before = Infinity; tour.weight < before; ) {
      before = tour.weight;
      scanned.read(tour.toOrder());
      queue.clear();
      scan.offerMoves(changes.sinceLastScan(scanned.ring), queue);
      if (queue.hasDroppedMoves) changes.forgetAll();
      queue.drain(run.budget, makeMove);
    }
    return run.settled(tour);
  };
}

/** Remembers the edges of the last scan. A move whose edges all lie as they did then has been dealt with. */
class Changes {
  private readonly successors: Int32Array;
  private readonly modified: Uint8Array;

  constructor(size: number) {
    this.successors = new Int32Array(size).fill(NONE);
    this.modified = new Uint8Array(size);
  }

  /** Marks each place of `ring` that has a new or a turned edge. */
  sinceLastScan(ring: Int32Array): Uint8Array {
    const { successors, modified } = this;
    const size = modified.length;
    // The whole tour read backwards is no change, so the way that most edges lie counts as unturned.
    let forwards = 0;
    for (let at = 1; at <= size; at++) {
      if (successors[ring[at]!] === ring[at + 1]) forwards++;
      else if (successors[ring[at]!] === ring[at - 1]) forwards--;
    }
    const step = forwards >= 0 ? 1 : -1;
    for (let at = 1; at <= size; at++) {
      modified[at - 1] = successors[ring[at - step]!] === ring[at] && successors[ring[at]!] === ring[at + step] ? 0 : 1;
    }
    for (let at = 1; at <= size; at++) successors[ring[at]!] = ring[at + 1]!;
    return modified;
  }

  forget(city: number): void {
    this.successors[city] = NONE;
  }

  forgetAll(): void {
    this.successors.fill(NONE);
  }
}
