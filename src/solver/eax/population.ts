import type { Candidates } from "../candidates/candidate-list.js";
import type { Tools } from "../core/tools.js";
import { HELD, sharedArray, tryLock, unlock } from "../parallel/shared-memory.js";
import type { Crossover } from "./crossover.js";
import { blankFrequencies, EdgeFrequencies } from "./edge-frequencies.js";
import { blankIndividuals, fill, type Individual, weightOf } from "./individual.js";
import { initialTour } from "./initial-tour.js";

/** A population has converged after this many matings per individual without a gain. */
const PATIENCE = 2;
/** Large broods keep more diversity but take longer, which suits a budget that can pay for a large population. */
const broodSizeFor = (individuals: number) => Math.max(8, Math.min(16, individuals / 4));
/** With one-way costs, fewer AB-cycles gain, so a brood needs more to have a choice. */
const DIRECTED_BROOD_SIZE = 30;

/** Indices in `counters`: the initial tours begun, the matings so far, the mating of the last gain, and the size. */
const STARTED = 0;
const MATINGS = 1;
const LAST_GAIN = 2;
const TARGET_SIZE = 3;

/** The part of a population that is in shared memory. */
export interface PopulationData {
  readonly individuals: readonly Individual[];
  /** The best tour so far. Initial tours only take hints from it, so they may read it while it changes. */
  readonly elite: Individual;
  /**
   * One per individual: held until its initial tour is made, and while it is read or changed. No thread waits for one.
   */
  readonly locks: Int32Array;
  readonly frequencies: Uint16Array;
  readonly counters: Int32Array;
}

export function blankPopulation(capacity: number, elite: Individual): PopulationData {
  const nodeCount = elite.order.length;
  return {
    elite,
    individuals: blankIndividuals(capacity, nodeCount),
    locks: sharedArray(Int32Array, capacity).fill(HELD),
    frequencies: blankFrequencies(nodeCount),
    counters: sharedArray(Int32Array, TARGET_SIZE + 1).fill(capacity, TARGET_SIZE),
  };
}

/**
 * One thread's view of a population. A parent is replaced at once, so a generation is just one mating per individual.
 */
export class Population {
  private readonly frequencies: EdgeFrequencies;

  constructor(
    readonly data: PopulationData,
    private readonly tools: Tools,
    private readonly candidates: Candidates,
    private readonly crossover: Crossover,
  ) {
    this.frequencies = new EdgeFrequencies(data.frequencies, tools.graph.directed);
  }

  /** The individuals so far, including those whose initial tour is still being made. */
  get size(): number {
    const { counters } = this.data;
    return Math.min(counters[STARTED]!, counters[TARGET_SIZE]!);
  }

  get isGrowing(): boolean {
    return this.size < this.data.counters[TARGET_SIZE]!;
  }

  stopGrowing(): void {
    Atomics.store(this.data.counters, TARGET_SIZE, this.size);
  }

  /**
   * A dropped individual that another thread holds stays in the frequencies, which only makes the entropy less exact.
   */
  shrinkTo(size: number): void {
    for (let last = this.size - 1; last >= size; last--) {
      Atomics.store(this.data.counters, TARGET_SIZE, last);
      this.visit(last, ({ order }) => this.frequencies.countTour(order, -1));
    }
  }

  get hasConverged(): boolean {
    const { counters } = this.data;
    return counters[MATINGS]! - counters[LAST_GAIN]! > PATIENCE * this.size;
  }

  /** Makes an initial tour while any is missing, and after that mates two individuals. */
  step(): void {
    const { counters } = this.data;
    const blank = this.isGrowing ? Atomics.add(counters, STARTED, 1) : Infinity;
    if (blank < counters[TARGET_SIZE]!) this.initialise(blank);
    else this.mate();
  }

  /** Calls `look` with an individual, unless it is locked. */
  visit(index: number, look: (individual: Individual) => void): void {
    if (!tryLock(this.data.locks, index)) return;
    look(this.data.individuals[index]!);
    unlock(this.data.locks, index);
  }

  /** The index of the lightest individual that is not locked. */
  lightest(): number {
    const { locks } = this.data;
    const individuals = this.data.individuals.slice(0, this.size);
    const weightAt = (index: number) => (locks[index] === HELD ? Infinity : weightOf(individuals[index]!));
    return individuals.reduce((best, _, index) => (weightAt(index) < weightAt(best) ? index : best), 0);
  }

  private initialise(index: number): void {
    const { data } = this;
    const tour = initialTour(this.tools, this.candidates, data.elite, index);
    this.frequencies.countTour(fill(data.individuals[index]!, tour.toOrder(), tour.weight).order, 1);
    unlock(data.locks, index);
  }

  private mate(): void {
    const { individuals, locks, counters } = this.data;
    const { size } = this;
    const mating = Atomics.add(counters, MATINGS, 1);
    const parentA = mating % size;
    const parentB = (parentA + 1 + this.tools.random.below(size - 1)) % size;
    if (!tryLock(locks, parentA)) return;
    if (tryLock(locks, parentB)) {
      this.crossover.compare(individuals[parentA]!, individuals[parentB]!);
      unlock(locks, parentB);
      const broodSize = this.tools.graph.directed ? DIRECTED_BROOD_SIZE : broodSizeFor(size);
      if (this.crossover.breed(individuals[parentA]!, this.frequencies, broodSize))
        counters[LAST_GAIN] = counters[MATINGS]!;
    }
    unlock(locks, parentA);
  }
}
