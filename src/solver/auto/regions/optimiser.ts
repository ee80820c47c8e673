import type { Candidates } from "../../candidates/candidate-list.js";
import { quickCandidates } from "../../candidates/nearest.js";
import type { Search } from "../../core/context.js";
import { Incumbent } from "../../core/incumbent.js";
import { identityOrder } from "../../core/orders.js";
import type { Tools } from "../../core/tools.js";
import { AbCycles } from "../../eax/ab-cycles.js";
import { Crossover } from "../../eax/crossover.js";
import { type Individual, individualOf } from "../../eax/individual.js";
import { Graph } from "../../graph/graph.js";
import { tryLock, unlock } from "../../parallel/shared-memory.js";
import type { Allowance } from "../first-descent.js";
import { FINISHED, LOCK, type RegionPass, TAKEN } from "./pass.js";
import { regionOf } from "./region.js";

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

  /** Returns false once every region is taken. It is done with this one by the share `latest` of the budget. */
  improveNext({ stops, regionCount, until, sharePerDescent, tallies }: RegionPass, latest = 1): boolean {
    const { graph, budget, random } = this.tools;
    const index = Atomics.add(tallies, TAKEN, 1);
    if (index >= regionCount) return false;
    const threads = index + 1 - Atomics.load(tallies, FINISHED);
    const share = (until - budget.spentShare) / Math.ceil((regionCount - index) / threads);
    const deadline = Math.min(latest, budget.spentShare + share);

    const edge = (at: number) => Math.floor((stops.length * at) / regionCount);
    const members = new Int32Array(stops.subarray(edge(index), edge(index + 1)));
    const { problem, nodes } = this.withTour(() => regionOf(graph, this.tour, members));
    const part = new Graph(problem, budget);
    const before = part.toNodes(identityOrder(part.size));
    const incumbent = new Incumbent(part, budget, { noteImprovement: () => {}, report: () => false }, undefined);
    const weight = incumbent.offerBuilt(before);
    const search: Search = { graph: part, budget, random, incumbent, team: undefined, endWhenStalled: false };
    try {
      const descents = (share * regionCount) / sharePerDescent;
      this.improveRegion(search, quickCandidates(part, budget), { descents, until: deadline });
    } finally {
      incumbent.flush();
      if (incumbent.weight < weight)
        this.take(
          before,
          incumbent.order!,
          part.stopOf.map((stop) => nodes[stop]!),
        );
      Atomics.add(tallies, FINISHED, 1);
    }
    return true;
  }

  withTour<Result>(work: () => Result): Result {
    while (!tryLock(this.lock, LOCK)) this.tools.budget.spendOrThrow(1);
    try {
      return work();
    } finally {
      unlock(this.lock, LOCK);
    }
  }

  /** Another region may have been rewired meanwhile, so the change goes in as a crossover, which mends the rings. */
  private take(before: Int32Array, after: Int32Array, nodeOf: Int32Array): void {
    const { cycles } = this.crossover;
    const change = new AbCycles(before.length, false, this.tools.random);
    change.trace(individualOf(before, 0), individualOf(after, 0));
    cycles.count = change.count;
    cycles.starts.set(change.starts.subarray(0, change.count + 1));
    cycles.nodes.set(change.nodes.subarray(0, change.nodeCount).map((node) => nodeOf[node]!));
    cycles.weigh(this.tools.graph);
    this.withTour(() => this.crossover.absorbAll(this.tour) || this.crossover.absorb(this.tour));
  }
}
