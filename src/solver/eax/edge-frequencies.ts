import { sharedArray } from "../parallel/shared-memory.js";

const SLOT_BITS = 5;
const SLOT_MASK = (1 << SLOT_BITS) - 1;

const timesLog = (count: number) => (count === 0 ? 0 : count * Math.log(count));
/** By an edge's frequency: the entropy lost when it rises by one, up to a constant factor and offset. */
const LOSSES = Float64Array.from({ length: 4096 }, (_, count) => timesLog(count + 1) - timesLog(count));

export const blankFrequencies = (size: number) => sharedArray(Uint16Array, size << SLOT_BITS);

/**
 * How many individuals hold each edge, from which the population's edge entropy follows. A node's edges share a few
 * slots by hash. A collision only makes the entropy less exact, and in return threads can count without a lock.
 */
export class EdgeFrequencies {
  constructor(
    private readonly slots: Uint16Array,
    private readonly directed: boolean,
  ) {}

  countTour(order: Int32Array, by: number): void {
    for (let i = 0, from = order[order.length - 1]!; i < order.length; from = order[i++]!) {
      this.change(from, order[i]!, by);
    }
  }

  change(from: number, to: number, by: number): void {
    Atomics.add(this.slots, this.slotOf(from, to), by);
  }

  lossByAdding(from: number, to: number): number {
    return this.lossAt(this.slots[this.slotOf(from, to)]!);
  }

  lossByRemoving(from: number, to: number): number {
    return -this.lossAt(this.slots[this.slotOf(from, to)]! - 1);
  }

  private lossAt(count: number): number {
    return LOSSES[Math.max(0, Math.min(count, LOSSES.length - 1))]!;
  }

  private slotOf(from: number, to: number): number {
    const owner = this.directed || from < to ? from : to;
    return (owner << SLOT_BITS) | ((from + to) & SLOT_MASK);
  }
}
