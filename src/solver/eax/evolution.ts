/**
 * The genetic algorithm around EAX (crossover.ts): it runs one population after another until the budget ends.
 *
 * Nagata and Kobayashi (2013) run one population of a set size until it converges. To have a good tour at any time,
 * this starts small and lets each population be larger than the last. The final one is sized to converge as the budget
 * ends. The elite tour carries the gains from one to the next, and never gets heavier.
 */

import type { Candidates } from "../candidates/candidate-list.js";
import type { Outcome, Search } from "../core/context.js";
import { Crossover } from "./crossover.js";
import { Elite } from "./elite.js";
import { individualOf } from "./individual.js";
import { blankPopulation, Population } from "./population.js";

export const MIN_POPULATION = 4;
export const MAX_POPULATION = 2000;
const MOST_POPULATION_BYTES = 256 * 2 ** 20;
const FIRST_POPULATION = 16;
/** Each population is this many times the last, so that the small ones cost little beside the final one. */
const GROWTH = 3;
/**
 * With no limit set, a small instance gets slowly growing populations until one gains nothing. A larger one gets a single
 * population, since the next would take longer than all so far, for a gain of about a thousandth.
 */
const UNLIMITED = { growth: 1.5, mostNodesToRepeat: 200, population: { directed: 64, undirected: 40 } };
/**
 * If fewer than this many runs would fit in the budget, the population grows by up to this factor so that one fills it.
 */
const FEWEST_RUNS = 6;
/** A whole run takes about this many times as long as making its initial tours. Large ones need more generations. */
const runPerInitialisation = (individuals: number) => Math.min(2.7, 1.8 + individuals / 80);
/** With time for fewer generations than this, a population drops individuals, so that it converges in time. */
const FEWEST_GENERATIONS_LEFT = 12;
/** It drops at most this share per generation, since one slow generation may only mean that the machine was busy. */
const MAX_SHARE_DROPPED = 0.2;

export class Evolution {
  private readonly crossover: Crossover;
  private readonly elite: Elite;
  /** The share of the budget that a run takes per individual, as estimated from the last initialisation. */
  private sharePerIndividual = 0;

  /** It ends once the share `until` of the budget is spent. */
  constructor(
    private readonly search: Search,
    private readonly candidates: Candidates,
    private readonly until: number,
  ) {
    const { graph, random, budget, incumbent } = search;
    const best = individualOf(incumbent.order!, incumbent.weight);
    this.crossover = new Crossover(graph, candidates.outgoing, random, budget, best);
    this.elite = new Elite(best, this.crossover, incumbent);
  }

  /** Runs ever larger populations. Ends early once the rest of the budget cannot pay for one of `smallest` tours. */
  runGrowing(smallest: number): Outcome {
    const { graph, endWhenStalled } = this.search;
    const largest = Math.min(MAX_POPULATION, Math.floor(MOST_POPULATION_BYTES / (8 * graph.size)));
    if (endWhenStalled && graph.size > UNLIMITED.mostNodesToRepeat) {
      const size = Math.max(
        MIN_POPULATION,
        Math.min(largest, UNLIMITED.population[graph.directed ? "directed" : "undirected"]),
      );
      this.evolve(this.initialiseToFit(size, size));
      return this.isOver ? "stopped" : "stalled";
    }
    return this.run(smallest, (round) => {
      const growth = (endWhenStalled ? UNLIMITED.growth : GROWTH) ** round;
      const planned = Math.min(largest, Math.round(FIRST_POPULATION * growth));
      return this.initialiseToFit(planned, Math.max(MIN_POPULATION, Math.min(largest, FEWEST_RUNS * planned)));
    });
  }

  runOnce(size: number): void {
    if (!this.isOver) this.evolve(this.initialise(size, () => false));
  }

  runRepeatedly(size: number): Outcome {
    return this.run(0, () => this.initialise(size, () => false));
  }

  private get isOver(): boolean {
    return this.search.budget.hasReached(this.until);
  }

  private get shareLeft(): number {
    return Math.max(0, this.until - this.search.budget.spentShare);
  }

  private run(smallest: number, initialise: (round: number) => Population): Outcome {
    for (let round = 0; !this.isOver && this.shareLeft >= smallest * this.sharePerIndividual; round++) {
      const before = this.elite.weight;
      this.evolve(initialise(round));
      const isFruitless = round > 0 && this.elite.weight === before;
      if (this.search.endWhenStalled && isFruitless && !this.isOver) return "stalled";
    }
    return "stopped";
  }

  /** The time that the initial tours take shows how many individuals this machine and its threads can afford. */
  private initialiseToFit(planned: number, capacity: number): Population {
    const available = this.shareLeft;
    return this.initialise(capacity, (size) => {
      const sharePerRun = runPerInitialisation(size) * (available - this.shareLeft);
      this.sharePerIndividual = sharePerRun / size;
      return sharePerRun >= available || (size >= planned && FEWEST_RUNS * sharePerRun <= available);
    });
  }

  private initialise(capacity: number, isEnough: (size: number) => boolean): Population {
    const { search, candidates, elite } = this;
    const { budget, team } = search;
    const population = new Population(blankPopulation(capacity, elite.individual), search, candidates, this.crossover);
    team?.assign({ kind: "evolve", population: population.data }, search, candidates);
    // While the best tour is still poor, even initial tours improve it, so a caller soon sees a better one.
    const isFirst = this.sharePerIndividual === 0;
    while (population.isGrowing && !budget.stopped) {
      population.step();
      if (isFirst && population.size <= FIRST_POPULATION) this.offerToElite(population, population.size - 1);
      if (population.size >= MIN_POPULATION && isEnough(population.size)) population.stopGrowing();
    }
    return population;
  }

  private evolve(population: Population): void {
    const { budget, random, incumbent } = this.search;
    while (!population.hasConverged && !this.isOver) {
      const available = this.shareLeft;
      for (let matings = population.size; matings > 0 && !budget.stopped; matings--) population.step();
      const generationsLeft = this.shareLeft / Math.max(available - this.shareLeft, Number.EPSILON);
      const kept = Math.max(1 - MAX_SHARE_DROPPED, generationsLeft / FEWEST_GENERATIONS_LEFT);
      population.shrinkTo(Math.max(MIN_POPULATION, Math.floor(kept * population.size)));
      this.offerToElite(population, population.lightest());
      this.offerToElite(population, random.below(population.size));
    }
    incumbent.flush();
  }

  private offerToElite(population: Population, index: number): void {
    if (!this.search.budget.stopped) population.visit(index, (individual) => this.elite.absorb(individual));
  }
}
