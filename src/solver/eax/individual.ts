import { sharedArray } from "../parallel/shared-memory.js";

/** A tour in a population. It is plain data in shared memory, so that any thread can use it. */
export interface Individual {
  readonly order: Int32Array;
  readonly positions: Int32Array;
  /** One number. */
  readonly weight: Float64Array;
}

/** `count` blank individuals in one block of shared memory. */
export function blankIndividuals(count: number, size: number): Individual[] {
  const tours = sharedArray(Int32Array, 2 * count * size);
  const weights = sharedArray(Float64Array, count);
  return Array.from({ length: count }, (_, i) => ({
    order: tours.subarray(2 * i * size, (2 * i + 1) * size),
    positions: tours.subarray((2 * i + 1) * size, (2 * i + 2) * size),
    weight: weights.subarray(i, i + 1),
  }));
}

/** Overwrites the individual with another tour. */
export function fill(individual: Individual, order: Int32Array, weight: number): Individual {
  const { positions } = individual;
  for (let i = 0; i < order.length; i++) {
    individual.order[i] = order[i]!;
    positions[order[i]!] = i;
  }
  individual.weight[0] = weight;
  return individual;
}

export function individualOf(order: Int32Array, weight: number): Individual {
  return fill(blankIndividuals(1, order.length)[0]!, order, weight);
}

export const weightOf = (individual: Individual) => individual.weight[0]!;
