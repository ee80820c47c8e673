import type { Budget } from "../core/budget.js";
import type { Route } from "./route.js";
import { TIME_WARP } from "./segments.js";

const PLACES_PER_SCORE = 8;

/** Scores a reordered route without making it: leave the route, visit some of its nodes, and rejoin it. */
export class Trial {
  private readonly path: Int32Array;
  private readonly row: number;
  private leftAfter = 0;
  private length = 0;
  private weight = 0;

  constructor(
    private readonly route: Route,
    private readonly budget: Budget,
  ) {
    this.path = new Int32Array(route.network.size);
    this.row = route.segments.scratch[0];
  }

  leaveAfter(place: number): void {
    const { path, weightTo } = this.route;
    this.leftAfter = place;
    this.length = place;
    this.path[place] = path[place]!;
    this.weight = weightTo[path[place]!]!;
  }

  /** The places from `first` to `last`, which may run backwards. Gives up once the side score passes `most`. */
  follow(first: number, last: number, most: number): boolean {
    const { network, segments, path } = this.route;
    const step = first <= last ? 1 : -1;
    this.budget.spend(2 * (step * (last - first) + 1));
    if (!segments.areUnused && !this.sumAlong(first, last, step, most)) return false;
    for (let place = first; place !== last + step; place += step) {
      this.weight += network.weight(this.path[this.length]!, path[place]!);
      this.path[++this.length] = path[place]!;
    }
    return true;
  }

  /** Most trials end here, by being late. So a score is taken whenever the time warp grows, and else only now and then. */
  private sumAlong(first: number, last: number, step: number, most: number): boolean {
    const { segments, evaluator, path } = this.route;
    const { table } = segments;
    const { row } = this;
    let at = this.path[this.length]!;
    let before = this.length === this.leftAfter ? segments.upTo(at) : row;
    let timeWarp = table[before + TIME_WARP]!;
    for (let place = first; place !== last + step; place += step) {
      const node = path[place]!;
      segments.merge(row, before, at, node, segments.alone(node));
      const isDue = table[row + TIME_WARP]! > timeWarp || place % PLACES_PER_SCORE === 0;
      if (isDue && evaluator.estimate(row) > most) return false;
      timeWarp = table[row + TIME_WARP]!;
      before = row;
      at = node;
    }
    return true;
  }

  /** The weight and side score, if they are below `threshold`. Else it may be any number from `threshold` up. */
  rejoinAt(place: number, threshold: number): number {
    const { route, row } = this;
    const { network, segments, evaluator, path, end } = route;
    const [at, node] = [this.path[this.length]!, path[place]!];
    const weight = this.weight + network.weight(at, node) + (route.weight - route.weightTo[node]!);
    if (segments.areUnused) return weight;
    segments.merge(row, row, at, node, segments.from(node));
    const least = weight + evaluator.estimate(row);
    if (evaluator.isExact || least >= threshold) return least;
    this.path.set(path.subarray(0, this.leftAfter));
    this.path.set(path.subarray(place, end + 1), place);
    return weight + evaluator.confirm(row, this.path, end);
  }
}
