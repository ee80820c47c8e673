import type { Graph } from "../graph/graph.js";
import type { Budget } from "./budget.js";
import type { Random } from "./random.js";

/** What any part of a search works with, on any thread. */
export interface Tools {
  readonly graph: Graph;
  readonly random: Random;
  readonly budget: Budget;
}
