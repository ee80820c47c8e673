/** 0, 1, 2 and so on. */
export function identityOrder(size: number): Int32Array {
  const order = new Int32Array(size);
  for (let i = 0; i < size; i++) order[i] = i;
  return order;
}

/** Where each value of a permutation stands. */
export function inverseOf(order: Int32Array): Int32Array {
  const positions = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) positions[order[i]!] = i;
  return positions;
}

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** The indices of `keys`, smallest key first, by a stable radix sort. Keys are read as unsigned. */
export function sortedIndices(keys: Int32Array): Int32Array {
  let order = identityOrder(keys.length);
  let spare: Int32Array = new Int32Array(keys.length);
  const offsets = new Int32Array(DIGIT_MASK + 2);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    offsets.fill(0);
    for (let i = 0; i < keys.length; i++) offsets[((keys[i]! >>> shift) & DIGIT_MASK) + 1]!++;
    for (let digit = 0; digit < DIGIT_MASK; digit++) offsets[digit + 1]! += offsets[digit]!;
    for (let i = 0; i < keys.length; i++) {
      const index = order[i]!;
      spare[offsets[(keys[index]! >>> shift) & DIGIT_MASK]!++] = index;
    }
    [order, spare] = [spare, order];
  }
  return order;
}
