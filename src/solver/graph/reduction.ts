import type { Budget } from "../core/budget.js";
import type { Graph } from "./graph.js";
import { FORBIDDEN } from "./weights.js";

/**
 * Sets penalties that subtract each row's minimum from an asymmetric matrix, and then each column's. Without them, a
 * node that is dear to reach from everywhere would be on no candidate list.
 */
export function reduceRowsAndColumns(graph: Graph, budget: Budget): void {
  const { size, stopCount } = graph;
  const penalties = new Float64Array(2 * size);
  const leastIn = new Int32Array(stopCount).fill(FORBIDDEN);
  for (let from = 0; from < stopCount; from++) {
    penalties[from] = -reduceRow(graph.rowOf(from), from, leastIn);
    budget.spendOrThrow(stopCount);
  }
  for (let to = 0; to < stopCount; to++) penalties[size + to] = -leastIn[to]!;
  graph.setPenalties(penalties, budget);
}

/**
 * Returns the row's minimum, and updates the columns'. Fixed edges, which are negative, and the diagonal do not count.
 */
function reduceRow(row: Int32Array, from: number, leastIn: Int32Array): number {
  const count = leastIn.length;
  // Read as unsigned, a fixed edge is heavier than any other, and so is the diagonal for now.
  const diagonal = row[from]!;
  row[from] = -1;
  let least = FORBIDDEN;
  for (let to = 0; to < count; to++) if (row[to]! >>> 0 < least) least = row[to]!;
  for (let to = 0; to < count; to++) {
    const reduced = (row[to]! - least) | 0;
    if (reduced >>> 0 < leastIn[to]!) leastIn[to] = reduced;
  }
  row[from] = diagonal;
  return least;
}

const SAMPLED_PAIRS = 200;
/** On roads, the two directions of a leg differ by about a twentieth of their sum. */
const MOST_DIFFERENCE = 0.15;

/** Whether most legs cost about the same both ways, as on roads. The assignment relaxation then says little. */
export function isNearlySymmetric(graph: Graph): boolean {
  const { stopCount, scale } = graph;
  let alike = 0;
  for (let pair = 0; pair < SAMPLED_PAIRS; pair++) {
    const from = (pair * 7919) % stopCount;
    const to = (from + 1 + ((pair * 104_729) % (stopCount - 1))) % stopCount;
    const [there, back] = [graph.trueCost(from, to), graph.trueCost(to, from)];
    if (Math.abs(there - back) <= MOST_DIFFERENCE * (there + back - 2 * scale.offset)) alike++;
  }
  return alike > (2 * SAMPLED_PAIRS) / 3;
}
