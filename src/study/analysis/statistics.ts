import { cumulativeNormal } from "vega";

declare module "vega" {
  /** Documented, but missing from the package's types. */
  export function cumulativeNormal(value: number): number;
}

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
export const mean = (values: readonly number[]) => sum(values) / values.length;

/** Not taken from a library: values may be infinite, and interpolating between those gives NaN. */
export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** Each value's rank, from 1 for the lowest. Equal values share the mean of their ranks. */
export function ranksOf(values: readonly number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  const ranks = new Map<number, number>();
  for (let first = 0, end = 0; first < sorted.length; first = end) {
    do end++;
    while (sorted[end] === sorted[first]);
    ranks.set(sorted[first]!, (first + end + 1) / 2);
  }
  return values.map((value) => ranks.get(value)!);
}

const MOST_VALUES_FOR_EXACT = 20;

/**
 * The two-sided Mann-Whitney test. `u` counts the pairs in which the first sample's value is the higher, and half
 * of those that tie. Small samples get an exact `p`. Larger ones get the normal approximation, corrected for
 * ties and continuity.
 */
export function mannWhitney(first: readonly number[], second: readonly number[]): { u: number; p: number } {
  const ranks = ranksOf([...first, ...second]);
  const count = ranks.length;
  const rankSum = sum(ranks.slice(0, first.length));
  const u = rankSum - (first.length * (first.length + 1)) / 2;
  const deviation = Math.abs(u - (first.length * second.length) / 2);
  if (deviation === 0) return { u, p: 1 };
  if (count <= MOST_VALUES_FOR_EXACT) return { u, p: shareAsExtreme(ranks, first.length, deviation) };
  const spread = sum(ranks.map((rank) => (rank - (count + 1) / 2) ** 2));
  const variance = (first.length * second.length * spread) / (count * (count - 1));
  return { u, p: Math.min(1, 2 * cumulativeNormal((0.5 - deviation) / Math.sqrt(variance))) };
}

/** Of all ways to pick `size` of the ranks, the share whose sum is at least this far from its mean. */
function shareAsExtreme(ranks: readonly number[], size: number, deviation: number): number {
  // ways[k][s] counts the ways to pick k ranks whose sum is s / 2. Ranks are doubled because ties give halves.
  const ways = Array.from({ length: size + 1 }, () => new Float64Array(2 * size * ranks.length + 1));
  ways[0]![0] = 1;
  for (const rank of ranks) {
    for (let picked = size; picked > 0; picked--) {
      const [fewer, more] = [ways[picked - 1]!, ways[picked]!];
      for (let total = 2 * rank; total < more.length; total++) more[total]! += fewer[total - 2 * rank]!;
    }
  }
  const all = [...ways[size]!];
  return sum(all.filter((_, total) => Math.abs(total - size * (ranks.length + 1)) >= 2 * deviation)) / sum(all);
}
