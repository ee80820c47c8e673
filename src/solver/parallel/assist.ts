import { improveLocalOptimum } from "../auto/plan.js";
import { RegionOptimiser } from "../auto/regions/optimiser.js";
import { assistWithRoute } from "../constrained/assist.js";
import { Budget, unlessStopped } from "../core/budget.js";
import { Random } from "../core/random.js";
import { Crossover } from "../eax/crossover.js";
import { Population } from "../eax/population.js";
import { Graph } from "../graph/graph.js";
import type { Briefing } from "./team.js";

/** Helpers finish a region by this share of the budget. One that ends after the job is lost. */
const LAST_HAND_IN = 0.985;

/** A helper thread's main function: joins in the shared work until it is done, or until `isDismissed`. */
export function assist(briefing: Briefing, helper: number, isDismissed: () => boolean): void {
  const { work, problem, uncounted, spentShare } = briefing;
  const budget = new Budget({ shouldStop: isDismissed, spentShare: () => spentShare[0]!, time: () => {} }, Infinity);
  budget.onPoll = () => {
    Atomics.add(uncounted, 0, budget.evaluations);
    budget.evaluations = 0;
  };
  unlessStopped(() => {
    const random = new Random(briefing.seed + helper);
    if (work.kind === "route") return assistWithRoute(problem, work, helper, random, budget);
    const { candidates } = work;
    const graph = new Graph(problem, budget);
    graph.setPenalties(work.penalties, budget);
    const tools = { graph, budget, random };
    if (work.kind === "pass") {
      const optimiser = new RegionOptimiser(tools, candidates, work.pass.tour, work.pass.lock, improveLocalOptimum);
      while (!budget.hasReached(LAST_HAND_IN) && optimiser.improveNext(work.pass, LAST_HAND_IN));
      return;
    }
    const crossover = new Crossover(graph, candidates.outgoing, random, budget, work.population.individuals[0]!);
    const population = new Population(work.population, tools, candidates, crossover);
    while (budget.spend(1) && !population.hasConverged) population.step();
  });
}
