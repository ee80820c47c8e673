import type { Candidates } from "../candidates/candidate-list.js";
import type { Tools } from "../core/tools.js";
import { HELD, sharedArray, tryLock, unlock } from "../parallel/shared-memory.js";
import type { Crossover } from "./crossover.js";
import { blankFrequencies, EdgeFrequencies } from "./edge-frequencies.js";
import { blankIndividuals, fill, type Individual, weightOf } from "./individual.js";
import { founder } from "./initial-tour.js";

/** A population has converged after this many crossings a member without a gain. */
const PATIENCE = 3;
/** Large broods keep more diversity but take longer, which suits a budget that can carry many members. */
const broodSizeFor = (members: number) => Math.max(8, Math.min(16, members / 4));

/** Places in `tallies`. */
const FOUNDED = 0;
const CROSSINGS = 1;
const LAST_GAIN = 2;
const SIZE = 3;

/** A population as threads share it. */
export interface PopulationData {
  readonly members: readonly Individual[];
  /** The best tour so far. Founders take hints from it, and so may read it while it changes. */
  readonly champion: Individual;
  /** A member is held until it is founded, and while it is read or changed. Nobody waits for one. */
  readonly locks: Int32Array;
  readonly frequencies: Uint16Array;
  readonly tallies: Int32Array;
}

export function blankPopulation(capacity: number, champion: Individual): PopulationData {
  const size = champion.order.length;
  return {
    champion,
    members: blankIndividuals(capacity, size),
    locks: sharedArray(Int32Array, capacity).fill(HELD),
    frequencies: blankFrequencies(size),
    tallies: sharedArray(Int32Array, SIZE + 1).fill(capacity, SIZE),
  };
}

/** One thread's part in evolving a population. */
export class Population {
  private readonly counts: EdgeFrequencies;

  constructor(
    readonly data: PopulationData,
    private readonly tools: Tools,
    private readonly candidates: Candidates,
    private readonly crossover: Crossover,
  ) {
    this.counts = new EdgeFrequencies(data.frequencies, tools.graph.directed);
  }

  /** The members so far, with those that are being founded. */
  get size(): number {
    const { tallies } = this.data;
    return Math.min(tallies[FOUNDED]!, tallies[SIZE]!);
  }

  get isGrowing(): boolean {
    return this.size < this.data.tallies[SIZE]!;
  }

  stopGrowing(): void {
    Atomics.store(this.data.tallies, SIZE, this.size);
  }

  /** A member that is busy stays in the counts, which only blurs the entropy. */
  shrinkTo(size: number): void {
    for (let last = this.size - 1; last >= size; last--) {
      Atomics.store(this.data.tallies, SIZE, last);
      this.visit(last, ({ order }) => this.counts.countTour(order, -1));
    }
  }

  get hasConverged(): boolean {
    const { tallies } = this.data;
    return tallies[CROSSINGS]! - tallies[LAST_GAIN]! > PATIENCE * this.size;
  }

  /** Founds a member while any is missing, and then crosses two. */
  step(): void {
    const { tallies } = this.data;
    const blank = this.isGrowing ? Atomics.add(tallies, FOUNDED, 1) : Infinity;
    if (blank < tallies[SIZE]!) this.found(blank);
    else this.cross();
  }

  /** Shows a member to `look`, unless it is busy or not yet founded. */
  visit(index: number, look: (member: Individual) => void): void {
    if (!tryLock(this.data.locks, index)) return;
    look(this.data.members[index]!);
    unlock(this.data.locks, index);
  }

  /** The index of the lightest member that is free. */
  lightest(): number {
    const { locks } = this.data;
    const members = this.data.members.slice(0, this.size);
    const weightAt = (index: number) => (locks[index] === HELD ? Infinity : weightOf(members[index]!));
    return members.reduce((best, _, index) => (weightAt(index) < weightAt(best) ? index : best), 0);
  }

  private found(index: number): void {
    const { data } = this;
    const tour = founder(this.tools, this.candidates, data.champion, index);
    this.counts.countTour(fill(data.members[index]!, tour.toOrder(), tour.weight).order, 1);
    unlock(data.locks, index);
  }

  private cross(): void {
    const { members, locks, tallies } = this.data;
    const { size } = this;
    const crossing = Atomics.add(tallies, CROSSINGS, 1);
    const receiver = crossing % size;
    const donor = (receiver + 1 + this.tools.random.below(size - 1)) % size;
    if (!tryLock(locks, receiver)) return;
    if (tryLock(locks, donor)) {
      this.crossover.compare(members[receiver]!, members[donor]!);
      unlock(locks, donor);
      if (this.crossover.breed(members[receiver]!, this.counts, broodSizeFor(size)))
        tallies[LAST_GAIN] = tallies[CROSSINGS]!;
    }
    unlock(locks, receiver);
  }
}
