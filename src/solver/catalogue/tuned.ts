import { auto } from "../auto/plan.js";
import { constructFirstTour } from "../construct/first-tour.js";
import type { Solver } from "../core/context.js";
import { MAX_POPULATION, MIN_POPULATION } from "../eax/evolution.js";
import { MAX_BRANCHING_NODES } from "../exact/proof.js";
import { MIN_SEARCH_NODES, solveExactly } from "../exact/solve-exactly.js";
import { type Algorithm, population, whole } from "./algorithm.js";
import { branchAndBound, clk, eax } from "./tuned-solvers.js";

/**
 * Wraps a search that improves the incumbent: tiny instances are solved exactly, and others get a first tour at once.
 */
function fromFirstTour(improve: Solver): Solver {
  return (context) => {
    if (context.graph.size < MIN_SEARCH_NODES) return solveExactly(context);
    constructFirstTour(context);
    return context.budget.stopped ? "stopped" : improve(context);
  };
}

export const tunedAlgorithms: readonly Algorithm[] = [
  {
    pattern: "auto",
    description:
      "The default. Picks and sizes Lin-Kernighan, edge assembly crossover and regions by the instance and the " +
      "budget, and proves small instances. It alone takes time windows, precedences and a day's rules.",
    keepsOrderRules: true,
    create: () => auto,
  },
  {
    pattern: "CLK",
    description:
      "Chained Lin-Kernighan: a greedy tour, Or-opt moves over candidate lists, and local double-bridge kicks. " +
      "On asymmetric costs its moves reverse nothing.",
    params: [
      whole("candidates", 6, 2, 32, "Nearest neighbours on a candidate list. Up to eight more bridge clusters."),
      whole("depth", 15, 2, 100, "The most reversals in one move. A swap of two stretches counts as two."),
      whole("walk", 50, 1, 1000, "The longest random walk between the cuts of a kick."),
    ],
    create: (value) =>
      fromFirstTour((context) => clk(context, value("candidates"), { depth: value("depth"), walk: value("walk") })),
  },
  {
    pattern: "EAX",
    description: "A genetic algorithm with edge assembly crossover, for symmetric and for asymmetric costs.",
    params: [
      population("population", 0, 0, MAX_POPULATION, "Tours in each population. With 0, they grow to fit the budget."),
    ],
    objection: (value) =>
      value("population") > 0 && value("population") < MIN_POPULATION
        ? `a population needs at least ${MIN_POPULATION} tours`
        : undefined,
    bytesPerStop: (value) => 8 * value("population"),
    create: (value) => fromFirstTour((context) => eax(context, value("population"))),
  },
  {
    pattern: "branch-and-bound",
    description:
      "Depth-first branch and bound on Held-Karp 1-trees, beside a search for tours. It reports its bound, and ends " +
      `with a proof if time allows. Beyond ${MAX_BRANCHING_NODES - 1} stops it raises the bound without branching.`,
    create: () => fromFirstTour(branchAndBound),
  },
];
