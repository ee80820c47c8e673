import type { Incumbent, TourSource } from "../core/incumbent.js";
import type { Crossover } from "./crossover.js";
import { fill, type Individual, weightOf } from "./individual.js";

/**
 * The best tour so far. It is kept out of the populations, since its edges would soon take one over. Instead it is
 * crossed with their individuals as parent A, and so improves long before a population converges.
 */
export class Elite implements TourSource {
  constructor(
    readonly individual: Individual,
    private readonly crossover: Crossover,
    private readonly incumbent: Incumbent,
  ) {}

  get weight(): number {
    return weightOf(this.individual);
  }

  toOrder(): Int32Array {
    return new Int32Array(this.individual.order);
  }

  absorb(other: Individual): void {
    const { individual, crossover } = this;
    crossover.compare(individual, other);
    crossover.absorb(individual);
    if (weightOf(other) < this.weight) fill(individual, other.order, weightOf(other));
    this.incumbent.offer(this, this.weight);
  }
}
