import type { Candidates } from "../../candidates/candidate-list.js";
import { quickCandidates } from "../../candidates/nearest.js";
import type { Search } from "../../core/context.js";
import { Incumbent, UNREPORTED } from "../../core/incumbent.js";
import { identityOrder } from "../../core/orders.js";
import type { Tools } from "../../core/tools.js";
import { AbCycles } from "../../eax/ab-cycles.js";
import { Crossover } from "../../eax/crossover.js";
import { type Individual, individualOf } from "../../eax/individual.js";
import { Graph } from "../../graph/graph.js";
import { tryLock, unlock } from "../../parallel/shared-memory.js";
import type { Allowance } from "../first-descent.js";
import { FINISHED, LOCK, type RegionPass, TAKEN } from "./pass.js";
import { type Region, regionOf } from "./region.js";

/** The search that runs inside a region. It is passed in, since the plan that holds it also starts the regions. */
export type ImproveRegion = (search: Search, candidates: Candidates, allowance: Allowance) => void;

/** One thread's part in improving a tour region by region. */
export class RegionOptimiser {
  private readonly crossover: Crossover;

  constructor(
    private readonly tools: Tools,
    candidates: Candidates,
    private readonly tour: Individual,
    private readonly lock: Int32Array,
    private readonly improveRegion: ImproveRegion,
  ) {
    this.crossover = new Crossover(tools.graph, candidates.outgoing, tools.random, tools.budget, tour);
  }

  /** Improves one region, ending by the share `latest` of the budget. Returns false if every region is taken. */
  improveNext({ nodes, regionCount, until, sharePerDescent, counters }: RegionPass, latest = 1): boolean {
    const { graph, budget } = this.tools;
    const index = Atomics.add(counters, TAKEN, 1);
    if (index >= regionCount) return false;
    const threads = index + 1 - Atomics.load(counters, FINISHED);
    const share = (until - budget.spentShare) / Math.ceil((regionCount - index) / threads);
    const descents = (share * regionCount) / sharePerDescent;
    const allowance = { descents, until: Math.min(latest, budget.spentShare + share) };

    const boundary = (at: number) => Math.floor((nodes.length * at) / regionCount);
    const regionNodes = new Int32Array(nodes.subarray(boundary(index), boundary(index + 1)));
    const region = this.withTour(() => regionOf(graph, this.tour, regionNodes));
    try {
      this.improve(region, allowance);
    } finally {
      Atomics.add(counters, FINISHED, 1);
    }
    return true;
  }

  /**
   * The only lock that a thread waits for. It is held while a region is copied out or merged back, never for a search.
   */
  withTour<Result>(work: () => Result): Result {
    while (!tryLock(this.lock, LOCK)) this.tools.budget.spendOrThrow(1);
    try {
      return work();
    } finally {
      unlock(this.lock, LOCK);
    }
  }

  private improve({ problem, nodes }: Region, allowance: Allowance): void {
    const { budget, random } = this.tools;
    const graph = new Graph(problem, budget);
    const before = graph.toNodes(identityOrder(graph.size));
    const incumbent = new Incumbent(graph, budget, UNREPORTED, undefined);
    const weight = incumbent.offerBuilt(before);
    const search: Search = { graph, budget, random, incumbent, team: undefined, endWhenStalled: false };
    try {
      this.improveRegion(search, quickCandidates(graph, budget), allowance);
    } finally {
      incumbent.flush();
      const nodeOf = graph.stopOf.map((stop) => nodes[stop]!);
      if (incumbent.weight < weight) this.mergeIntoTour(before, incumbent.order!, nodeOf);
    }
  }

  /**
   * Another region may have changed the tour meanwhile, so the change goes in as an E-set, whose subtours EAX merges.
   */
  private mergeIntoTour(before: Int32Array, after: Int32Array, nodeOf: Int32Array): void {
    const { cycles } = this.crossover;
    const change = new AbCycles(before.length, this.tools.graph.directed, this.tools.random);
    change.trace(individualOf(before, 0), individualOf(after, 0));
    cycles.count = change.count;
    cycles.starts.set(change.starts.subarray(0, change.count + 1));
    cycles.nodes.set(change.nodes.subarray(0, change.nodeCount).map((node) => nodeOf[node]!));
    cycles.weigh(this.tools.graph);
    this.withTour(() => this.crossover.absorbAll(this.tour) || this.crossover.absorb(this.tour));
  }
}
