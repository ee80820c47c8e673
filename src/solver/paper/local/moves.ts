import type { WorkingTour } from "../../tour/working-tour.js";
import type { Run } from "../run.js";

/**
 * The moves of MNS on the positions i and j of a tour. Edge i leads from position i to the next. REVERSE is the 2-opt
 * move on edges i and j. ROTATE moves the node at i to just after the node at j. SWAP exchanges the two nodes.
 */
export const REVERSE = 0;
export const ROTATE = 1;
export const SWAP = 2;

/**
 * The tour as it was when scanned. Moves name positions in it, which stay valid while other moves change the real tour.
 */
export class ScannedTour {
  /** The nodes, with the last before the first and the first after the last: position i is at i + 1. */
  readonly nodes: Int32Array;
  /** The length of each edge, laid out as `nodes` is. */
  readonly edges: Int32Array;
  /** By position, 1 for an edge that no move may cut: it is fixed, or another move has cut it. */
  readonly isLocked: Uint8Array;
  private readonly size: number;

  constructor(private readonly run: Run) {
    this.size = run.graph.size;
    this.nodes = new Int32Array(this.size + 2);
    this.edges = new Int32Array(this.size + 2);
    this.isLocked = new Uint8Array(this.size);
  }

  read(order: Int32Array): void {
    const { nodes, edges, isLocked, size } = this;
    nodes.set(order, 1);
    nodes[0] = order[size - 1]!;
    nodes[size + 1] = order[0]!;
    for (let at = 1; at <= size; at++) {
      edges[at] = this.run.graph.weight(nodes[at]!, nodes[at + 1]!);
      isLocked[at - 1] = edges[at]! < 0 ? 1 : 0;
    }
    edges[0] = edges[size]!;
    this.run.lookedUp(size);
  }

  /** Whether none of the edges that the move cuts is locked. */
  isOpen(kind: number, i: number, j: number): boolean {
    const { isLocked } = this;
    if (isLocked[i] === 1 || isLocked[j] === 1) return false;
    return kind === REVERSE || (isLocked[this.before(i)] === 0 && (kind === ROTATE || isLocked[this.before(j)] === 0));
  }

  /** Makes an open move on `tour`, unless it is a reversal and another has turned just one of its two edges. */
  apply(tour: WorkingTour, kind: number, i: number, j: number, gain: number): boolean {
    const { nodes, isLocked } = this;
    const [beforeI, nodeI, afterI] = [nodes[i]!, nodes[i + 1]!, nodes[i + 2]!];
    const [beforeJ, nodeJ, afterJ] = [nodes[j]!, nodes[j + 1]!, nodes[j + 2]!];
    const aligned = (tour.cycle.neighbour(nodeI, 1) === afterI) === (tour.cycle.neighbour(nodeJ, 1) === afterJ);
    if (kind === REVERSE) {
      if (!aligned) return false;
      tour.twoOptMove(nodeI, afterI, nodeJ, afterJ);
    } else if (kind === ROTATE) {
      tour.swapSegments(beforeI, nodeI, nodeI, afterI, aligned ? nodeJ : afterJ, aligned ? afterJ : nodeJ);
    } else {
      tour.twoOptMove(beforeI, nodeI, nodeJ, aligned ? afterJ : beforeJ);
      tour.twoOptMove(nodeJ, aligned ? beforeJ : afterJ, afterI, nodeI);
      isLocked[this.before(j)] = 1;
    }
    if (kind !== REVERSE) isLocked[this.before(i)] = 1;
    isLocked[i] = isLocked[j] = 1;
    tour.weight -= gain;
    return true;
  }

  private before(position: number): number {
    return position === 0 ? this.size - 1 : position - 1;
  }
}
