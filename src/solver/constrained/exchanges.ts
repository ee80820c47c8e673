import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { DontLookBits } from "../tour/dont-look-bits.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";
import { SUCCESSORS } from "./successors.js";
import { Trial } from "./trial.js";

/** On one-way costs, a longer segment hardly ever gains by being reversed. */
const LONGEST_DIRECTED_REVERSAL = 12;
/** A smaller share of the score may be rounding. */
const LEAST_GAIN = 1e-12;

/**
 * Swaps two neighbouring segments, or reverses one. The legs that change tell in constant time whether a move can
 * gain, and only those that can are held against the precedences and the segments.
 */
export class Exchanges {
  /** The nodes whose legs have changed since they were last looked at. */
  readonly changed: DontLookBits;
  private readonly trial: Trial;

  constructor(
    private readonly route: Route,
    private readonly ordering: Ordering,
    private readonly successors: Int32Array,
    private readonly budget: Budget,
  ) {
    this.changed = new DontLookBits(route.network.size);
    this.trial = new Trial(route, budget);
  }

  descend(): void {
    const { changed, route, budget } = this;
    while (changed.length > 0 && budget.spend(4 * SUCCESSORS)) {
      const place = route.places[changed.pop()]!;
      if (place === NONE) continue;
      if (this.swapsAt(place) || this.reversesAt(place, 0) || this.reversesAt(place, 1)) budget.countEvaluation();
    }
    changed.skipAll();
  }

  noteCut(place: number): void {
    this.changed.push(this.route.path[place]!);
    this.changed.push(this.route.path[place + 1]!);
  }

  private isCut(place: number): boolean {
    return place >= this.route.firstCut && place <= this.route.lastCut;
  }

  private legAfter(place: number): number {
    const { path, network } = this.route;
    return network.weight(path[place]!, path[place + 1]!);
  }

  /** Each of three cuts gives its successor to the one before it, round the route. */
  private swapsAt(one: number): boolean {
    const { successors } = this;
    const { path, places, network } = this.route;
    if (!this.isCut(one)) return false;
    const node = path[one]!;
    const leg = this.legAfter(one);
    for (let at = node * SUCCESSORS; at < (node + 1) * SUCCESSORS && successors[at] !== NONE; at++) {
      const gain = leg - network.weight(node, successors[at]!);
      const two = places[successors[at]!]! - 1;
      if (gain > 0 && this.isCut(two) && this.closesSwap(one, two, gain + this.legAfter(two))) return true;
    }
    return false;
  }

  private closesSwap(one: number, two: number, gainSoFar: number): boolean {
    const { successors } = this;
    const { path, places, network } = this.route;
    const node = path[two]!;
    this.budget.spend(2 * SUCCESSORS);
    for (let at = node * SUCCESSORS; at < (node + 1) * SUCCESSORS && successors[at] !== NONE; at++) {
      const open = gainSoFar - network.weight(node, successors[at]!);
      const three = places[successors[at]!]! - 1;
      const isInTurn = one < two ? two < three || three < one : two < three && three < one;
      if (open <= 0 || !isInTurn || !this.isCut(three)) continue;
      const gain = open + this.legAfter(three) - network.weight(path[three]!, path[one + 1]!);
      const first = Math.min(one, two, three);
      const last = Math.max(one, two, three);
      if (gain > 0 && this.trySwap(first, one + two + three - first - last, last, gain)) return true;
    }
    return false;
  }

  private trySwap(first: number, middle: number, last: number, gain: number): boolean {
    const { route, trial } = this;
    if (gain <= LEAST_GAIN * Math.abs(route.weight)) return false;
    this.budget.spend(this.ordering.isEmpty ? 0 : last - middle);
    if (this.ordering.binds(route, first + 1, middle, middle + 1, last)) return false;
    if (!route.segments.areUnused) {
      const most = route.sideScore + gain;
      trial.leaveAfter(first);
      if (!trial.follow(middle + 1, last, most) || !trial.follow(first + 1, middle, most)) return false;
      if (!this.rejoinsLower(last + 1)) return false;
    }
    this.noteCut(first);
    this.noteCut(middle);
    this.noteCut(last);
    route.swap(first, middle, last);
    return true;
  }

  /** Joins the node at `place` to a near one, by cutting after both (`side` 0) or before both (1). */
  private reversesAt(place: number, side: number): boolean {
    const { successors } = this;
    const { path, places, network } = this.route;
    const one = place - side;
    if (!this.isCut(one)) return false;
    const node = path[place]!;
    const leg = this.legAfter(one);
    for (let at = node * SUCCESSORS; at < (node + 1) * SUCCESSORS && successors[at] !== NONE; at++) {
      const two = places[successors[at]!]! - side;
      if (network.weight(node, successors[at]!) >= leg || !this.isCut(two)) continue;
      if (this.tryReversal(Math.min(one, two), Math.max(one, two))) return true;
    }
    return false;
  }

  private tryReversal(first: number, last: number): boolean {
    const { route, trial } = this;
    const { path, network } = route;
    if (last - first < 2 || (network.problem.directed && last - first > LONGEST_DIRECTED_REVERSAL)) return false;
    const joined = network.weight(path[first]!, path[last]!) + network.weight(path[first + 1]!, path[last + 1]!);
    const gain = this.legAfter(first) + this.legAfter(last) - joined;
    if (gain <= 0 || this.ordering.binds(route, first + 1, last, first + 1, last)) return false;
    trial.leaveAfter(first);
    if (!trial.follow(last, first + 1, route.sideScore + gain) || !this.rejoinsLower(last + 1)) return false;
    this.noteCut(first);
    this.noteCut(last);
    route.reverse(first, last);
    return true;
  }

  private rejoinsLower(place: number): boolean {
    const score = this.route.weight + this.route.sideScore;
    const threshold = score - LEAST_GAIN * Math.abs(score);
    return this.trial.rejoinAt(place, threshold) < threshold;
  }
}
