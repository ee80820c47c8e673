import { Budget } from "../budget.js";
import { Crossover } from "../eax/crossover.js";
import { Population } from "../eax/population.js";
import { Graph } from "../graph/graph.js";
import { Random } from "../random.js";
import { Sweeper } from "../regions/sweep.js";
import { unlessStopped } from "../solve.js";
import type { Assignment } from "./team.js";

/** Works on a chore beside the thread that leads the job, until it is done or `isDismissed`. */
export function assist(assignment: Assignment, helper: number, isDismissed: () => boolean): void {
  const { chore, candidates, uncounted, spentShare } = assignment;
  const budget = new Budget({ shouldStop: isDismissed, spentShare: () => spentShare[0]!, time: () => {} }, Infinity);
  budget.onPoll = () => {
    Atomics.add(uncounted, 0, budget.evaluations);
    budget.evaluations = 0;
  };
  unlessStopped(() => {
    const graph = new Graph(assignment.problem, budget);
    graph.penalise(assignment.penalties, budget);
    const random = new Random(assignment.seed + helper);
    const tools = { graph, budget, random };
    if (chore.kind === "sweep") {
      const sweeper = new Sweeper(tools, candidates, chore.sweep.tour, chore.sweep.lock);
      while (!budget.stopped && sweeper.improveNext(chore.sweep));
      return;
    }
    const crossover = new Crossover(graph, candidates.outgoing, random, budget, chore.population.members[0]!);
    const population = new Population(chore.population, tools, candidates, crossover);
    while (budget.spend(1) && !population.hasConverged) population.step();
  });
}
