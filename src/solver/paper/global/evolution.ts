/**
 * The paper's evolutionary algorithm (EA; section II-C), and with a local search its memetic algorithm (MA). Each
 * generation makes λ offspring by edge crossover or mutation, and the best μ tours become the next parents.
 *
 * Tours are never changed once made, and duplicates are kept. Where the paper is silent, the first generation has the
 * larger of μ and λ tours, and parents are drawn uniformly.
 */

import type { LocalSearch, Run, Solution, Start } from "../run.js";
import { EdgeCrossover } from "./edge-crossover.js";
import { mutate } from "./mutation.js";

export interface EvolutionSettings {
  /** μ and λ. */
  readonly parents: number;
  readonly offspring: number;
  /** (μ+λ) rather than (μ,λ). */
  readonly parentsCompete: boolean;
  readonly crossoverRate: number;
}

export function evolve(run: Run, start: Start, improve: LocalSearch, settings: EvolutionSettings): void {
  const { random } = run;
  const crossover = new EdgeCrossover(run.graph.size, random);
  const generation = (make: () => Solution, size: number) => Array.from({ length: size }, () => improve(make()));
  // The sort is stable and offspring come first, so one that ties with a parent takes its place.
  const select = (tours: Solution[]) => tours.sort((a, b) => a.weight - b.weight).slice(0, settings.parents);

  let parents = select(generation(start, Math.max(settings.offspring, settings.parents)));
  const breed = () => {
    const parentA = random.below(parents.length);
    if (random.fraction() >= settings.crossoverRate) return mutate(run, parents[parentA]!);
    const parentB = (parentA + 1 + random.below(parents.length - 1)) % parents.length;
    return run.built(crossover.cross(parents[parentA]!.order, parents[parentB]!.order));
  };
  while (!run.isStalled) {
    const offspring = generation(breed, settings.offspring);
    parents = select(settings.parentsCompete ? offspring.concat(parents) : offspring);
  }
}
