import type { Problem } from "../problem/problem.js";
import { type Budget, type SearchHost, SearchStopped } from "./budget.js";
import type { Outcome, Solver } from "./context.js";
import { Graph } from "./graph/graph.js";
import { Incumbent } from "./incumbent.js";
import { Random } from "./random.js";

export interface SearchPlan {
  readonly problem: Problem;
  readonly solver: Solver;
  readonly seed: number;
  readonly initialOrder: Int32Array | undefined;
  readonly targetCost: number | undefined;
  readonly endWhenStalled: boolean;
}

/** Runs a search to its end. Its tours go to the host, the best of them before this returns. */
export function search(plan: SearchPlan, budget: Budget, host: SearchHost): Outcome {
  const { initialOrder, endWhenStalled } = plan;
  let incumbent: Incumbent | undefined;
  try {
    const graph = new Graph(plan.problem, budget);
    incumbent = new Incumbent(graph, budget, host, plan.targetCost);
    return plan.solver({ graph, budget, incumbent, random: new Random(plan.seed), initialOrder, endWhenStalled });
  } catch (error) {
    if (error instanceof SearchStopped) return "stopped";
    throw error;
  } finally {
    incumbent?.flush();
  }
}
