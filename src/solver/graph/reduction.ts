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
  let least = FORBIDDEN;
  for (let to = 0; to < count; to++) if (row[to]! < least && row[to]! >= 0 && to !== from) least = row[to]!;
  for (let to = 0; to < count; to++) {
    const reduced = row[to]! - least;
    if (reduced < leastIn[to]! && row[to]! >= 0 && to !== from) leastIn[to] = reduced;
  }
  return least;
}
