/**
 * Edge assembly crossover, EAX (Nagata and Kobayashi 2013), for symmetric and asymmetric weights.
 *
 * 1. The edges in which parents A and B differ are split into AB-cycles (ab-cycles.ts).
 * 2. An E-set is a choice of AB-cycles. Applying it to A swaps their A-edges for their B-edges, and leaves an
 *    intermediate solution of one or more subtours (offspring.ts, intermediate-solution.ts).
 * 3. The cheapest 2-opt moves merge the subtours into an offspring (subtour-merge.ts).
 * 4. The offspring that gains most for the edge entropy that it costs replaces A (edge-frequencies.ts).
 *
 * Invariants: parent A only gets lighter, parent B is only read, and fixed edges stay.
 *
 * Departures from the source:
 * - In a population an E-set is always one AB-cycle. There is no second stage with larger E-sets.
 * - An AB-cycle whose B-edges outweigh its A-edges is not tried.
 * - One pair of parents may give several broods, and A takes the best offspring of each.
 * - The best tour is kept apart, and takes what improves it from the population (elite.ts).
 */

import type { CandidateList } from "../candidates/candidate-list.js";
import type { Budget } from "../core/budget.js";
import type { Random } from "../core/random.js";
import type { Graph } from "../graph/graph.js";
import { AbCycles } from "./ab-cycles.js";
import type { EdgeFrequencies } from "./edge-frequencies.js";
import type { Individual } from "./individual.js";
import { Offspring } from "./offspring.js";

/** How many more AB-cycles the elite tour may add to an E-set. In a population they cost more time than they gain. */
const MAX_EXTRA_CYCLES = 10;
/** Replaces an entropy loss of 0 or less, so that an offspring that costs no diversity beats all that do. */
const LEAST_LOSS = 1e-9;

export class Crossover {
  readonly cycles: AbCycles;
  private readonly offspring: Offspring;
  private readonly shuffled: Int32Array;

  constructor(
    private readonly graph: Graph,
    candidates: CandidateList,
    private readonly random: Random,
    private readonly budget: Budget,
    anyIndividual: Individual,
  ) {
    this.cycles = new AbCycles(graph.size, graph.directed, random);
    this.offspring = new Offspring(graph, candidates, budget, anyIndividual);
    this.shuffled = new Int32Array(graph.size);
  }

  /** Finds the AB-cycles of two parents. Only this method reads parent B, so other threads may change it afterwards. */
  compare(parentA: Individual, parentB: Individual): void {
    this.cycles.trace(parentA, parentB);
    this.cycles.weigh(this.graph);
    this.budget.spend(this.graph.size + 4 * this.cycles.nodeCount);
  }

  /**
   * Splits the AB-cycles into broods, and replaces parent A by the best offspring of each. So a large instance gets
   * many replacements from one comparison, which keeps a run's time near linear in its size. Returns whether A changed.
   */
  breed(parentA: Individual, frequencies: EdgeFrequencies, broodSize: number): boolean {
    const { offspring, cycles, shuffled, budget } = this;
    const { count } = cycles;
    for (let i = 0; i < count; i++) shuffled[i] = i;
    this.random.shuffle(shuffled, count);
    const broods = Math.max(1, Math.round(count / broodSize));
    let hasGained = false;
    for (let brood = 0, i = 0; brood < broods && !budget.stopped; brood++) {
      let best = 0;
      let bestScore = 0;
      for (const end = Math.floor((count * (brood + 1)) / broods); i < end && !budget.stopped; i++) {
        if (!offspring.make(parentA, cycles, shuffled[i]!)) continue;
        const score = offspring.gain / Math.max(offspring.entropyLoss(frequencies), LEAST_LOSS);
        if (score <= bestScore) continue;
        best = shuffled[i]!;
        bestScore = score;
      }
      budget.countEvaluation();
      if (bestScore === 0 || budget.stopped) continue;
      offspring.make(parentA, cycles, best);
      offspring.replaceParent(frequencies);
      hasGained = true;
    }
    return hasGained;
  }

  /** Applies each AB-cycle that makes parent A lighter, with no regard for diversity. */
  absorb(parentA: Individual): void {
    for (let cycle = 0; cycle < this.cycles.count && !this.budget.stopped; cycle++) {
      if (this.offspring.make(parentA, this.cycles, cycle, MAX_EXTRA_CYCLES)) this.offspring.replaceParent(undefined);
    }
  }

  /** Applies all AB-cycles as one E-set, if that makes parent A lighter. */
  absorbAll(parentA: Individual): boolean {
    const isLighter = this.offspring.makeFromAll(parentA, this.cycles);
    if (isLighter) this.offspring.replaceParent(undefined);
    return isLighter;
  }
}
