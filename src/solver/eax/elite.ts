import type { Incumbent, TourSource } from "../core/incumbent.js";
import type { Crossover } from "./crossover.js";
import { fill, type Individual, weightOf } from "./individual.js";

/**
 * The best tour so far. It stays out of the populations, since it would soon take one over. It absorbs what their
 * members have to offer instead, and so improves long before a population converges.
 */
export class Elite implements TourSource {
  constructor(
    readonly member: Individual,
    private readonly crossover: Crossover,
    private readonly incumbent: Incumbent,
  ) {}

  get weight(): number {
    return weightOf(this.member);
  }

  toOrder(): Int32Array {
    return new Int32Array(this.member.order);
  }

  learn(teacher: Individual): void {
    const { member, crossover } = this;
    crossover.compare(member, teacher);
    crossover.absorb(member);
    if (weightOf(teacher) < this.weight) fill(member, teacher.order, weightOf(teacher));
    this.incumbent.offer(this, this.weight);
  }
}
