import { omissibleStops } from "../problem/omissible.js";
import type { Problem } from "../problem/problem.js";
import { hasOrderRules, relax } from "../problem/relax.js";
import { SlackWatch } from "./constrained/slack.js";
import { type Budget, type SearchHost, unlessStopped } from "./core/budget.js";
import type { Outcome, SearchContext, Solver } from "./core/context.js";
import { Incumbent } from "./core/incumbent.js";
import { Random } from "./core/random.js";
import { Proof } from "./exact/proof.js";
import { Graph } from "./graph/graph.js";
import type { Team } from "./parallel/team.js";

/** A checked request, as the solver takes it. */
export interface SearchPlan {
  readonly problem: Problem;
  readonly solver: Solver;
  readonly seed: number;
  readonly initialOrder: Int32Array | undefined;
  readonly targetCost: number | undefined;
  readonly endWhenStalled: boolean;
  readonly wantsBound: boolean;
  readonly team: Team | undefined;
}

/** The solver's entry point: runs an algorithm to its end. Every better tour goes to `host` before this returns. */
export function search(plan: SearchPlan, budget: Budget, host: SearchHost): Outcome {
  const { problem } = plan;
  // The bound is on tours of every stop, which says nothing of one that leaves some out.
  const wantsBound = plan.wantsBound && !(problem.day && omissibleStops(problem).includes(true));
  const graph = unlessStopped(() => new Graph(relax(problem), budget));
  if (graph === undefined) return "stopped";
  // The graph leaves out windows, precedences and the day. Where there are any, its tours may break them.
  const isRelaxed = hasOrderRules(problem);
  const rules = new SlackWatch(problem, host, budget);
  const graphSink = isRelaxed ? rules : host;
  const targetCost = isRelaxed || problem.objective !== "COST" ? undefined : plan.targetCost;
  const incumbent = new Incumbent(graph, budget, graphSink, targetCost);
  const proof = new Proof(graph, incumbent, budget, host, { wantsBound, isRelaxed });
  const random = new Random(plan.seed);
  const context: SearchContext = { ...plan, graph, budget, incumbent, sink: host, proof, rules, random };
  const outcome = unlessStopped(() => plan.solver(context)) ?? "stopped";
  plan.team?.dismiss();
  incumbent.flush();
  if (outcome !== "optimal") proof.finish();
  return proof.isComplete ? "optimal" : outcome;
}
