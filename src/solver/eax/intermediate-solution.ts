import { NONE } from "../../problem/chains.js";
import type { Individual } from "./individual.js";

/**
 * A parent cut into segments, which are joined anew into one or more subtours. Its operations take time in the number
 * of cuts, not in the size of the tour.
 *
 * The node at position p has two ends: 2p faces the lower positions, and 2p + 1 the higher. An edge is a pair of ends.
 */
export class IntermediateSolution {
  /** For each end, the end that it is joined to. */
  readonly mates: Int32Array;
  /** The positions after which the tour is cut, rising. The last position is always one, so no segment wraps. */
  readonly cuts: Int32Array;
  cutCount = 1;
  /** Segment i is the one that ends at `cuts[i]`. */
  readonly subtourOfSegment: Int32Array;
  smallestSubtour = 0;
  private readonly isCut: Uint8Array;
  private readonly segmentAtEnd: Int32Array;
  private readonly moved: Int32Array;

  constructor(private readonly size: number) {
    this.mates = new Int32Array(2 * size);
    for (let position = 0; position < size; position++) this.rejoin(position);
    this.cuts = new Int32Array(size);
    this.subtourOfSegment = new Int32Array(size);
    this.isCut = new Uint8Array(size);
    this.segmentAtEnd = new Int32Array(2 * size);
    this.moved = new Int32Array(size);
    this.cuts[0] = size - 1;
    this.isCut[size - 1] = 1;
  }

  /** Undoes all cuts and joins. */
  clear(): void {
    const { cuts, isCut, size } = this;
    for (let i = 0; i < this.cutCount; i++) {
      this.rejoin(cuts[i]!);
      isCut[cuts[i]!] = 0;
    }
    this.cutCount = 1;
    cuts[0] = size - 1;
    isCut[size - 1] = 1;
  }

  /** Cuts the parent's edge at `end`, so that `join` may replace it. */
  cutAt(end: number): void {
    const { cuts } = this;
    const position = end === 0 ? this.size - 1 : (end - 1) >> 1;
    if (this.isCut[position] === 1) return;
    this.isCut[position] = 1;
    let at = this.cutCount++;
    for (; at > 0 && cuts[at - 1]! > position; at--) cuts[at] = cuts[at - 1]!;
    cuts[at] = position;
  }

  join(end: number, other: number): void {
    this.mates[end] = other;
    this.mates[other] = end;
  }

  firstOf(segment: number): number {
    return segment === 0 ? 0 : this.cuts[segment - 1]! + 1;
  }

  segmentOf(position: number): number {
    const { cuts } = this;
    let low = 0;
    for (let high = this.cutCount - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (cuts[middle]! < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Numbers the subtours, and returns how many there are. */
  findSubtours(): number {
    const { cuts, cutCount, subtourOfSegment, segmentAtEnd, mates } = this;
    for (let segment = 0, first = 0; segment < cutCount; first = cuts[segment++]! + 1) {
      segmentAtEnd[2 * first] = segment;
      segmentAtEnd[2 * cuts[segment]! + 1] = segment;
      subtourOfSegment[segment] = NONE;
    }
    let subtours = 0;
    let leastLength = this.size + 1;
    for (let start = 0; start < cutCount; start++) {
      if (subtourOfSegment[start] !== NONE) continue;
      let length = 0;
      for (let segment = start, entry = 0; subtourOfSegment[segment] === NONE; segment = segmentAtEnd[entry]!) {
        const first = this.firstOf(segment);
        subtourOfSegment[segment] = subtours;
        length += cuts[segment]! - first + 1;
        entry = mates[(entry & 1) === 0 ? 2 * cuts[segment]! + 1 : 2 * first]!;
      }
      if (length < leastLength) {
        leastLength = length;
        this.smallestSubtour = subtours;
      }
      subtours++;
    }
    return subtours;
  }

  /** Rewrites the parent in place, once `findSubtours` has returned 1. Returns how many nodes moved. */
  applyTo({ order, positions }: Individual): number {
    const { cuts, moved, mates, size } = this;
    const kept = this.longestSegment();
    let movedCount = 0;
    let cursor = cuts[kept]! + 1;
    for (let entry = mates[2 * cuts[kept]! + 1]!; this.segmentAtEnd[entry] !== kept; ) {
      const segment = this.segmentAtEnd[entry]!;
      const step = (entry & 1) === 0 ? 1 : -1;
      const last = step === 1 ? cuts[segment]! : this.firstOf(segment);
      if (cursor === size) cursor = 0;
      if (step === 1 && cursor === entry >> 1) cursor = last + 1;
      else {
        for (let position = entry >> 1; position !== last + step; position += step) {
          if (cursor === size) cursor = 0;
          moved[movedCount++] = order[position]!;
          positions[order[position]!] = cursor++;
        }
      }
      entry = mates[2 * last + (step === 1 ? 1 : 0)]!;
    }
    for (let i = 0; i < movedCount; i++) order[positions[moved[i]!]!] = moved[i]!;
    return movedCount;
  }

  private longestSegment(): number {
    const { cuts } = this;
    let longest = 0;
    for (let segment = 1; segment < this.cutCount; segment++) {
      if (cuts[segment]! - this.firstOf(segment) > cuts[longest]! - this.firstOf(longest)) longest = segment;
    }
    return longest;
  }

  private rejoin(position: number): void {
    this.join(2 * position + 1, position === this.size - 1 ? 0 : 2 * position + 2);
  }
}
