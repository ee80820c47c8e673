import type { WorkingTour } from "../../tour/working-tour.js";
import type { Run } from "../run.js";

/**
 * The moves of MNS on the places i and j of a ring. Edge i leads from place i to the next.
 * A rotation of the stretch between the two carries the city at one end of it past the other.
 */
export const REVERSE = 0;
export const ROTATE = 1;
export const SWAP = 2;

/** The tour as it was scanned. Moves name its places, and keep their meaning while other moves shift the cities. */
export class ScannedTour {
  /** The cities, with the last before the first and the first after the last: place i is at i + 1. */
  readonly ring: Int32Array;
  /** The length of each edge, laid out as `ring` is. */
  readonly edges: Int32Array;
  /** A move may not cut these edges, by place: they are gone already, or must stay. */
  readonly barred: Uint8Array;
  private readonly size: number;

  constructor(private readonly run: Run) {
    this.size = run.graph.size;
    this.ring = new Int32Array(this.size + 2);
    this.edges = new Int32Array(this.size + 2);
    this.barred = new Uint8Array(this.size);
  }

  read(order: Int32Array): void {
    const { ring, edges, barred, size } = this;
    ring.set(order, 1);
    ring[0] = order[size - 1]!;
    ring[size + 1] = order[0]!;
    for (let at = 1; at <= size; at++) {
      edges[at] = this.run.graph.weight(ring[at]!, ring[at + 1]!);
      barred[at - 1] = edges[at]! < 0 ? 1 : 0;
    }
    edges[0] = edges[size]!;
    this.run.lookedUp(size);
  }

  /** Whether the edges that the move cuts may all be cut. ROTATE puts the city at i after that at j. */
  isOpen(kind: number, i: number, j: number): boolean {
    const { barred } = this;
    if (barred[i] === 1 || barred[j] === 1) return false;
    return kind === REVERSE || (barred[this.before(i)] === 0 && (kind === ROTATE || barred[this.before(j)] === 0));
  }

  /** Makes an open move on `tour`, unless it is a reversal and another has turned just one of its two edges. */
  apply(tour: WorkingTour, kind: number, i: number, j: number, gain: number): boolean {
    const { ring, barred } = this;
    const [beforeI, cityI, afterI] = [ring[i]!, ring[i + 1]!, ring[i + 2]!];
    const [beforeJ, cityJ, afterJ] = [ring[j]!, ring[j + 1]!, ring[j + 2]!];
    const aligned = (tour.cycle.neighbour(cityI, 1) === afterI) === (tour.cycle.neighbour(cityJ, 1) === afterJ);
    if (kind === REVERSE) {
      if (!aligned) return false;
      tour.twoOptMove(cityI, afterI, cityJ, afterJ);
    } else if (kind === ROTATE) {
      tour.swapSegments(beforeI, cityI, cityI, afterI, aligned ? cityJ : afterJ, aligned ? afterJ : cityJ);
    } else {
      tour.twoOptMove(beforeI, cityI, cityJ, aligned ? afterJ : beforeJ);
      tour.twoOptMove(cityJ, aligned ? beforeJ : afterJ, afterI, cityI);
      barred[this.before(j)] = 1;
    }
    if (kind !== REVERSE) barred[this.before(i)] = 1;
    barred[i] = barred[j] = 1;
    tour.weight -= gain;
    return true;
  }

  private before(place: number): number {
    return place === 0 ? this.size - 1 : place - 1;
  }
}
