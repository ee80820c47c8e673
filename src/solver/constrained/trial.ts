import type { Budget } from "../core/budget.js";
import type { Route } from "./route.js";
import { TIME_WARP } from "./segments.js";

const PLACES_PER_SCORE = 8;

/** Finds the side score of a changed route without making it: leave the route, visit some nodes, and rejoin it. */
export class Trial {
  private readonly path: Int32Array;
  private leftAfter = 0;
  private length = 0;
  /** The segment of the nodes so far. */
  private row = 0;

  constructor(
    private readonly route: Route,
    private readonly budget: Budget,
  ) {
    this.path = new Int32Array(route.network.size);
  }

  leaveAfter(place: number): void {
    this.leftAfter = place;
    this.length = place;
    this.path[place] = this.route.path[place]!;
    this.row = this.route.sums.upTo(place);
  }

  visit(node: number): void {
    const { segments } = this.route;
    segments.merge(segments.scratch[0], this.row, this.path[this.length]!, node, segments.alone(node));
    this.row = segments.scratch[0];
    this.path[++this.length] = node;
  }

  /** The places from `first` to `last`, which may run backwards. Gives up once the side score passes `most`. */
  follow(first: number, last: number, most: number): boolean {
    const { evaluator, segments, path } = this.route;
    const { table } = segments;
    const step = first <= last ? 1 : -1;
    this.budget.spend(2 * (step * (last - first) + 1));
    for (let place = first; place !== last + step; place += step) {
      const timeWarp = table[this.row + TIME_WARP]!;
      this.visit(path[place]!);
      // Most trials end by being late. So a score is taken whenever the time warp grows, and else only now and then.
      const isDue = table[this.row + TIME_WARP]! > timeWarp || place % PLACES_PER_SCORE === 0;
      if (isDue && evaluator.estimate(this.row) > most) return false;
    }
    return true;
  }

  /** The side score, if it is below `most`. Else it may be any number from `most` up. */
  rejoinAt(place: number, most: number): number {
    const { segments, evaluator, sums, path, end } = this.route;
    const row = segments.scratch[0];
    segments.merge(row, this.row, this.path[this.length]!, path[place]!, sums.from(place));
    const least = evaluator.estimate(row);
    if (evaluator.isExact || least >= most) return least;
    this.path.set(path.subarray(0, this.leftAfter));
    this.path.set(path.subarray(place, end + 1), this.length + 1);
    return evaluator.confirm(row, this.path, this.length + 1 + end - place);
  }
}
