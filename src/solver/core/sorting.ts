// Sorts that poll the budget, so that a search can be stopped in the middle of a million keys.

import type { Budget } from "./budget.js";
import { identityOrder } from "./orders.js";

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** For fewer keys, clearing the counts of a radix sort takes longer than sorting by insertion. */
const FEWEST_FOR_RADIX = 100;
const KEYS_PER_POLL = 4096;

/** The indices of `keys`, smallest key first, by a stable radix sort. Keys are read as unsigned. */
export function sortedIndices(keys: Int32Array, budget: Budget): Int32Array {
  let order = identityOrder(keys.length);
  if (keys.length < FEWEST_FOR_RADIX) return sortByInsertion(order, keys);
  let spare: Int32Array = new Int32Array(keys.length);
  const offsets = new Int32Array(DIGIT_MASK + 2);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    offsets.fill(0);
    for (let i = 0; i < keys.length; i++) offsets[((keys[i]! >>> shift) & DIGIT_MASK) + 1]!++;
    if (offsets[1] === keys.length) continue;
    for (let digit = 0; digit < DIGIT_MASK; digit++) offsets[digit + 1]! += offsets[digit]!;
    for (let i = 0; i < keys.length; i++) {
      const index = order[i]!;
      spare[offsets[(keys[index]! >>> shift) & DIGIT_MASK]!++] = index;
      if (i % KEYS_PER_POLL === KEYS_PER_POLL - 1) budget.spendOrThrow(KEYS_PER_POLL);
    }
    [order, spare] = [spare, order];
  }
  return order;
}

function sortByInsertion(order: Int32Array, keys: Int32Array): Int32Array {
  for (let index = 1; index < keys.length; index++) {
    let at = index;
    for (; at > 0 && keys[order[at - 1]!]! >>> 0 > keys[index]! >>> 0; at--) order[at] = order[at - 1]!;
    order[at] = index;
  }
  return order;
}

/** As `sortedIndices` for floating-point keys, by a bottom-up merge sort. */
export function sortedIndicesOfFloats(keys: Float64Array, budget: Budget): Int32Array {
  let order = identityOrder(keys.length);
  let spare: Int32Array = new Int32Array(keys.length);
  for (let run = 1; run < keys.length; run *= 2) {
    for (let first = 0; first < keys.length; first += 2 * run) {
      const middle = Math.min(first + run, keys.length);
      const end = Math.min(middle + run, keys.length);
      for (let at = first, left = first, right = middle; at < end; at++) {
        const takesLeft = right === end || (left < middle && keys[order[left]!]! <= keys[order[right]!]!);
        spare[at] = order[takesLeft ? left++ : right++]!;
      }
      budget.spendOrThrow(end - first);
    }
    [order, spare] = [spare, order];
  }
  return order;
}
