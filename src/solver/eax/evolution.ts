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
/** Where the first fruitless population ends the search, that one should be cheap. */
const GROWTH_UNTIL_STALLED = 1.5;
/** Where fewer runs of its size would fit in the budget, a population grows until one run fills it. */
const FEWEST_RUNS = 6;
/** A run takes about this many times as long as founding its members. Many of them need more generations. */
const runPerFounding = (members: number) => Math.min(2.7, 1.8 + members / 80);
/** With fewer generations left, a population sheds members, so that it converges by the end of the budget. */
const FEWEST_GENERATIONS_LEFT = 12;
/** One slow generation may be the machine's doing. */
const MOST_SHED_AT_ONCE = 0.2;

/** Evolves one population after another, and has the best tour learn from each. */
export class Evolution {
  private readonly crossover: Crossover;
  private readonly champion: Elite;
  /** What a whole run takes of the budget, as the last founding foretold. */
  private sharePerMember = 0;

  /** It ends once the share `until` of the budget is spent. */
  constructor(
    private readonly search: Search,
    private readonly candidates: Candidates,
    private readonly until: number,
  ) {
    const { graph, random, budget, incumbent } = search;
    const best = individualOf(incumbent.order!, incumbent.weight);
    this.crossover = new Crossover(graph, candidates.outgoing, random, budget, best);
    this.champion = new Elite(best, this.crossover, incumbent);
  }

  /** Ever larger populations, and then as large as the budget can carry. Ends early if that is below `smallest`. */
  runGrowing(smallest: number): Outcome {
    const { graph, endWhenStalled } = this.search;
    const largest = Math.min(MAX_POPULATION, Math.floor(MOST_POPULATION_BYTES / (8 * graph.size)));
    return this.run(smallest, (round) => {
      const growth = (endWhenStalled ? GROWTH_UNTIL_STALLED : GROWTH) ** round;
      const planned = Math.min(largest, Math.round(FIRST_POPULATION * growth));
      return this.foundToFit(planned, Math.max(MIN_POPULATION, Math.min(largest, FEWEST_RUNS * planned)));
    });
  }

  runOnce(size: number): void {
    if (!this.isOver) this.evolve(this.found(size, () => false));
  }

  runRepeatedly(size: number): Outcome {
    return this.run(0, () => this.found(size, () => false));
  }

  private get isOver(): boolean {
    return this.search.budget.hasReached(this.until);
  }

  private get shareLeft(): number {
    return Math.max(0, this.until - this.search.budget.spentShare);
  }

  private run(smallest: number, found: (round: number) => Population): Outcome {
    for (let round = 0; !this.isOver && this.shareLeft >= smallest * this.sharePerMember; round++) {
      const before = this.champion.weight;
      this.evolve(found(round));
      const isFruitless = round > 0 && this.champion.weight === before;
      if (this.search.endWhenStalled && isFruitless && !this.isOver) return "stalled";
    }
    return "stopped";
  }

  /** The time that founding takes tells how many members the budget can carry, on this machine and its threads. */
  private foundToFit(planned: number, capacity: number): Population {
    const available = this.shareLeft;
    return this.found(capacity, (size) => {
      const sharePerRun = runPerFounding(size) * (available - this.shareLeft);
      this.sharePerMember = sharePerRun / size;
      return sharePerRun >= available || (size >= planned && FEWEST_RUNS * sharePerRun <= available);
    });
  }

  private found(capacity: number, isEnough: (size: number) => boolean): Population {
    const { search, candidates, champion } = this;
    const { budget, team } = search;
    const population = new Population(blankPopulation(capacity, champion.member), search, candidates, this.crossover);
    team?.assign({ kind: "evolve", population: population.data }, search, candidates);
    // While the best tour is still poor, even founders improve it, and so a caller never waits long for a better one.
    const isFirst = this.sharePerMember === 0;
    while (population.isGrowing && !budget.stopped) {
      population.step();
      if (isFirst && population.size <= FIRST_POPULATION) this.learnFrom(population, population.size - 1);
      if (population.size >= MIN_POPULATION && isEnough(population.size)) population.stopGrowing();
    }
    return population;
  }

  private evolve(population: Population): void {
    const { budget, random, incumbent } = this.search;
    while (!population.hasConverged && !this.isOver) {
      const available = this.shareLeft;
      for (let crossings = population.size; crossings > 0 && !budget.stopped; crossings--) population.step();
      const generationsLeft = this.shareLeft / Math.max(available - this.shareLeft, Number.EPSILON);
      const kept = Math.max(1 - MOST_SHED_AT_ONCE, generationsLeft / FEWEST_GENERATIONS_LEFT);
      population.shrinkTo(Math.max(MIN_POPULATION, Math.floor(kept * population.size)));
      this.learnFrom(population, population.lightest());
      this.learnFrom(population, random.below(population.size));
    }
    incumbent.flush();
  }

  private learnFrom(population: Population, index: number): void {
    if (!this.search.budget.stopped) population.visit(index, (member) => this.champion.learn(member));
  }
}
