/**
 * Multilevel construction: thin the nodes out again and again, find a good tour of the few that are left, and put the
 * others back level by level, with Lin-Kernighan and a few kicks on each.
 *
 * A greedy tour joins clusters with whatever edges are left at its end, and local search hardly ever repairs that. On a
 * coarse level a cluster is a few nodes, so the same moves decide cheaply how the clusters are joined.
 */

import type { Candidates } from "../candidates/candidate-list.js";
import { quickCandidates } from "../candidates/nearest.js";
import { Incumbent, UNREPORTED } from "../core/incumbent.js";
import type { Random } from "../core/random.js";
import type { Tools } from "../core/tools.js";
import { Graph } from "../graph/graph.js";
import { reduceRowsAndColumns } from "../graph/reduction.js";
import { ChainedLinKernighan } from "../lk/chained.js";
import { type Coarsening, coarsen, expand } from "./coarsening.js";
import { greedyTour } from "./greedy.js";

/** Each level has this share of the nodes of the one before. */
const KEPT_SHARE = 0.4;
/** With this few nodes, or if fixed edges keep nearly all, there is no coarser level. */
const MIN_NODES = 30;
const MOST_KEPT_SHARE = 0.8;
/** The tour is lost if the budget ends first. So from these shares of it on, levels get no kicks, and then no descent. */
const KICK_UNTIL = 0.6;
const HURRY_FROM = 0.7;
const MOVES = { depth: 6, walk: 30 };

export class Multilevel {
  private readonly coarser: { readonly coarsening: Coarsening; readonly level: Multilevel } | undefined;

  constructor(
    private readonly tools: Tools,
    private readonly candidates: Candidates,
  ) {
    const { graph, budget } = tools;
    const coarsening = graph.size < MIN_NODES ? undefined : coarsen(graph, candidates.outgoing, KEPT_SHARE, budget);
    const isWorthIt = coarsening !== undefined && coarsening.kept.length <= MOST_KEPT_SHARE * graph.size;
    this.coarser = isWorthIt ? { coarsening, level: levelOf(coarsening, tools) } : undefined;
  }

  /**
   * A tour that is not yet a local optimum. Each coarser level gets up to `kicks` kicks. With `random`, each call gives
   * another tour.
   */
  tour(kicks: number, random?: Random): Int32Array {
    const { tools, candidates, coarser } = this;
    const { graph, budget } = tools;
    if (coarser === undefined) return greedyTour(graph, candidates.outgoing, budget, random);
    const { coarsening, level } = coarser;
    const { dummy, stopOf } = level.tools.graph;
    const order = level
      .improvedTour(kicks, random)
      .map((node) => (node === dummy ? graph.dummy : coarsening.kept[stopOf[node]!]!));
    return expand(graph, candidates, coarsening, order, budget, random);
  }

  private improvedTour(kicks: number, random: Random | undefined): Int32Array {
    const { graph, budget } = this.tools;
    const order = this.tour(kicks, random);
    if (budget.hasReached(HURRY_FROM)) return order;
    const incumbent = new Incumbent(graph, budget, UNREPORTED, undefined);
    incumbent.offerBuilt(order);
    const search = { ...this.tools, incumbent, team: undefined, endWhenStalled: false };
    const chained = new ChainedLinKernighan(search, this.candidates, incumbent.order!, MOVES);
    chained.kickUntil(() => chained.kicks >= Math.min(kicks, graph.size) || budget.hasReached(KICK_UNTIL));
    return incumbent.order!;
  }
}

function levelOf({ problem }: Coarsening, { budget: finer, random }: Tools): Multilevel {
  const budget = finer.withoutEvaluations();
  const graph = new Graph(problem, budget);
  if (graph.directed && graph.isMatrix) reduceRowsAndColumns(graph, budget);
  return new Multilevel({ graph, budget, random }, quickCandidates(graph, budget));
}
