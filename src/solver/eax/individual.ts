import { sharedArray } from "../parallel/shared-memory.js";

/** A tour that can be crossed with others. It is plain data, so that threads can share it. */
export interface Individual {
  readonly order: Int32Array;
  readonly positions: Int32Array;
  /** One number. */
  readonly weight: Float64Array;
}

/** `count` blank members in one block of shared memory. */
export function blankIndividuals(count: number, size: number): Individual[] {
  const tours = sharedArray(Int32Array, 2 * count * size);
  const weights = sharedArray(Float64Array, count);
  return Array.from({ length: count }, (_, i) => ({
    order: tours.subarray(2 * i * size, (2 * i + 1) * size),
    positions: tours.subarray((2 * i + 1) * size, (2 * i + 2) * size),
    weight: weights.subarray(i, i + 1),
  }));
}

export function fill(member: Individual, order: Int32Array, weight: number): Individual {
  const { positions } = member;
  for (let i = 0; i < order.length; i++) {
    member.order[i] = order[i]!;
    positions[order[i]!] = i;
  }
  member.weight[0] = weight;
  return member;
}

export function individualOf(order: Int32Array, weight: number): Individual {
  return fill(blankIndividuals(1, order.length)[0]!, order, weight);
}

export const weightOf = (member: Individual) => member.weight[0]!;
