import type { CandidateList } from "../candidates/candidate-list.js";
import type { Budget } from "../core/budget.js";
import type { Random } from "../core/random.js";
import type { Graph } from "../graph/graph.js";
import { AbCycles } from "./ab-cycles.js";
import type { EdgeFrequencies } from "./edge-frequencies.js";
import type { Individual } from "./individual.js";
import { Offspring } from "./offspring.js";

/** How many further cycles a child of the best tour may take. In a population they cost more than they gain. */
const MOST_BRIDGES = 10;
/** Stands in for a loss of entropy that is none, so that such a child beats all that cost diversity. */
const LEAST_LOSS = 1e-9;

/** Edge assembly crossover (Nagata and Kobayashi), with one AB-cycle a child. */
export class Crossover {
  readonly cycles: AbCycles;
  private readonly child: Offspring;
  private readonly shuffled: Int32Array;

  constructor(
    private readonly graph: Graph,
    candidates: CandidateList,
    private readonly random: Random,
    private readonly budget: Budget,
    anyMember: Individual,
  ) {
    this.cycles = new AbCycles(graph.size, graph.directed, random);
    this.child = new Offspring(graph, candidates, budget, anyMember);
    this.shuffled = new Int32Array(graph.size);
  }

  /** Notes what `donor` has to offer `receiver`. Only this reads the donor. */
  compare(receiver: Individual, donor: Individual): void {
    this.cycles.trace(receiver, donor);
    this.cycles.weigh(this.graph);
    this.budget.spend(this.graph.size + 4 * this.cycles.nodeCount);
  }

  /**
   * Of each brood, takes the child that gains most for the diversity that it costs. A large instance has many
   * broods to a comparison, which keeps the time of a run near linear in its size. Returns whether any was taken.
   */
  breed(receiver: Individual, counts: EdgeFrequencies, broodSize: number): boolean {
    const { child, cycles, shuffled, budget } = this;
    const { count } = cycles;
    for (let i = 0; i < count; i++) shuffled[i] = i;
    this.random.shuffle(shuffled, count);
    const broods = Math.max(1, Math.round(count / broodSize));
    let hasGained = false;
    for (let brood = 0, i = 0; brood < broods && !budget.stopped; brood++) {
      let best = 0;
      let bestScore = 0;
      for (const end = Math.floor((count * (brood + 1)) / broods); i < end && !budget.stopped; i++) {
        if (!child.make(receiver, cycles, shuffled[i]!)) continue;
        const score = child.gain / Math.max(child.entropyLoss(counts), LEAST_LOSS);
        if (score <= bestScore) continue;
        best = shuffled[i]!;
        bestScore = score;
      }
      budget.countEvaluation();
      if (bestScore === 0 || budget.stopped) continue;
      child.make(receiver, cycles, best);
      child.replaceParent(counts);
      hasGained = true;
    }
    return hasGained;
  }

  /** Takes every cycle that makes the receiver lighter. */
  absorb(receiver: Individual): void {
    for (let cycle = 0; cycle < this.cycles.count && !this.budget.stopped; cycle++) {
      if (this.child.make(receiver, this.cycles, cycle, MOST_BRIDGES)) this.child.replaceParent(undefined);
    }
  }

  /** Takes all cycles together, if that makes the receiver lighter. */
  absorbAll(receiver: Individual): boolean {
    const isLighter = this.child.makeWhole(receiver, this.cycles);
    if (isLighter) this.child.replaceParent(undefined);
    return isLighter;
  }
}
