import type { Budget } from "../budget.js";
import type { Graph } from "./graph.js";
import { FORBIDDEN } from "./weights.js";

/**
 * Some stops are dear to leave or to reach, wherever the leg goes. Penalties that take this out of one-way weights
 * keep such stops on the candidate lists.
 */
export function discountUnavoidable(graph: Graph, budget: Budget): void {
  const { size, stopCount } = graph;
  const penalties = new Float64Array(2 * size);
  const leastIn = new Int32Array(stopCount).fill(FORBIDDEN);
  const row = new Int32Array(stopCount);
  for (let from = 0; from < stopCount; from++) {
    penalties[from] = -reduceRow(graph, from, row, leastIn);
    budget.spendOrThrow(stopCount);
  }
  for (let to = 0; to < stopCount; to++) penalties[size + to] = -leastIn[to]!;
  graph.penalise(penalties, budget);
}

function reduceRow(graph: Graph, from: number, row: Int32Array, leastIn: Int32Array): number {
  let least = FORBIDDEN;
  for (let to = 0; to < row.length; to++) {
    const weight = graph.weight(from, to);
    row[to] = weight < 0 || to === from ? 2 * FORBIDDEN : weight;
    if (row[to]! < least) least = row[to]!;
  }
  for (let to = 0; to < row.length; to++) if (row[to]! - least < leastIn[to]!) leastIn[to] = row[to]! - least;
  return least;
}
