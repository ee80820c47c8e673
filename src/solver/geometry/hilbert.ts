/** The curve fills a square grid of 2^16 cells a side. */
export const GRID_BITS = 16;

/** Four bits of x and of y at a time. An entry is eight bits of the index, then how the curve lies in that cell. */
const HILBERT_STEPS = Int32Array.from({ length: 1024 }, (_, key) => {
  let swapped = (key >> 8) & 1;
  let mirrored = key >> 9;
  let index = 0;
  for (let bit = 3; bit >= 0; bit--) {
    const right = ((key >> (swapped ? bit : bit + 4)) & 1) ^ mirrored;
    const top = ((key >> (swapped ? bit + 4 : bit)) & 1) ^ mirrored;
    index = (index << 2) | ((3 * right) ^ top);
    // The lower quadrants hold the curve mirrored on a diagonal.
    swapped ^= 1 - top;
    mirrored ^= right & (1 - top);
  }
  return (mirrored << 9) | (swapped << 8) | index;
});

/** How far along the Hilbert curve the cell (x, y) lies. */
export function hilbertIndex(x: number, y: number): number {
  let index = 0;
  for (let shift = GRID_BITS - 4, step = 0; shift >= 0; shift -= 4) {
    step = HILBERT_STEPS[(step & 0x300) | (((x >> shift) & 15) << 4) | ((y >> shift) & 15)]!;
    index = (index << 8) | (step & 0xff);
  }
  return index;
}
