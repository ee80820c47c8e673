import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { DontLookBits } from "../tour/dont-look-bits.js";
import { NEIGHBOURS, type Nearness } from "./nearness.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";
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
  private readonly longestReversal: number;

  constructor(
    private readonly route: Route,
    private readonly ordering: Ordering,
    private readonly nearness: Nearness,
    private readonly budget: Budget,
  ) {
    this.changed = new DontLookBits(route.network.size);
    this.longestReversal = route.network.problem.directed ? LONGEST_DIRECTED_REVERSAL : route.network.size;
    this.trial = new Trial(route, budget);
  }

  descend(): void {
    const { changed, route, budget } = this;
    while (changed.length > 0 && budget.spend(4 * NEIGHBOURS)) {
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

  noteStop(stop: number): void {
    const place = this.route.places[stop]!;
    if (place === NONE) return;
    if (place > 0) this.noteCut(place - 1);
    this.noteCut(place);
  }

  /** Notes the legs of `order` that the route does not have. */
  noteNewLegs(order: Int32Array): void {
    const { places } = this.route;
    for (let i = 1; i < order.length; i++) {
      if (places[order[i]!] === places[order[i - 1]!]! + 1) continue;
      this.changed.push(order[i - 1]!);
      this.changed.push(order[i]!);
    }
  }

  private isCut(place: number): boolean {
    return place >= this.route.firstCut && place <= this.route.lastCut;
  }

  private legAfter(place: number): number {
    return this.route.legs[this.route.path[place]!]!;
  }

  /** Each of three cuts gives its successor to the one before it, round the route. */
  private swapsAt(one: number): boolean {
    const { successors, weights } = this.nearness;
    const { path, places } = this.route;
    if (!this.isCut(one)) return false;
    const node = path[one]!;
    const leg = this.legAfter(one);
    for (let at = node * NEIGHBOURS; at < (node + 1) * NEIGHBOURS && weights[at]! < leg; at++) {
      const two = places[successors[at]!]! - 1;
      if (this.isCut(two) && this.closesSwap(one, two, leg - weights[at]! + this.legAfter(two))) return true;
    }
    return false;
  }

  private closesSwap(one: number, two: number, gainSoFar: number): boolean {
    const { successors, weights } = this.nearness;
    const { path, places, network } = this.route;
    const node = path[two]!;
    this.budget.spend(2 * NEIGHBOURS);
    for (let at = node * NEIGHBOURS; at < (node + 1) * NEIGHBOURS && weights[at]! < gainSoFar; at++) {
      const open = gainSoFar - weights[at]!;
      const three = places[successors[at]!]! - 1;
      const isInTurn = one < two ? two < three || three < one : two < three && three < one;
      if (!isInTurn || !this.isCut(three)) continue;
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
      const most = this.mostSideScore(gain);
      if (route.network.hasWindows && this.makesLate(first, middle, last, most)) return false;
      trial.leaveAfter(first);
      if (!trial.follow(middle + 1, last, most) || !trial.follow(first + 1, middle, most)) return false;
      if (trial.rejoinAt(last + 1, most) >= most) return false;
    }
    this.noteCut(first);
    this.noteCut(middle);
    this.noteCut(last);
    route.swap(first, middle, last);
    return true;
  }

  /** Joins the node at `place` to a near one, by cutting after both (`side` 0) or before both (1). */
  private reversesAt(place: number, side: number): boolean {
    const { successors, weights } = this.nearness;
    const { path, places } = this.route;
    const one = place - side;
    if (!this.isCut(one)) return false;
    const node = path[place]!;
    const leg = this.legAfter(one);
    for (let at = node * NEIGHBOURS; at < (node + 1) * NEIGHBOURS && weights[at]! < leg; at++) {
      const two = places[successors[at]!]! - side;
      if (Math.abs(two - one) > this.longestReversal) continue;
      if (this.isCut(two) && this.tryReversal(Math.min(one, two), Math.max(one, two))) return true;
    }
    return false;
  }

  private tryReversal(first: number, last: number): boolean {
    const { route, trial } = this;
    const { path, network } = route;
    if (last - first < 2) return false;
    const joined = network.weight(path[first]!, path[last]!) + network.weight(path[first + 1]!, path[last + 1]!);
    let gain = this.legAfter(first) + this.legAfter(last) - joined;
    if (gain <= 0) return false;
    for (let place = first + 1; place < last && network.problem.directed; place++)
      gain += this.legAfter(place) - network.weight(path[place + 1]!, path[place]!);
    if (gain <= LEAST_GAIN * Math.abs(route.weight)) return false;
    if (this.ordering.binds(route, first + 1, last, first + 1, last)) return false;
    if (!route.segments.areUnused) {
      const most = this.mostSideScore(gain);
      trial.leaveAfter(first);
      if (!trial.follow(last, first + 1, most) || trial.rejoinAt(last + 1, most) >= most) return false;
    }
    this.noteCut(first);
    this.noteCut(last);
    route.reverse(first, last);
    return true;
  }

  /** The side score that a move must stay below, if it takes `gain` off the weight. */
  private mostSideScore(gain: number): number {
    const { weight, sideScore } = this.route;
    return sideScore + gain - LEAST_GAIN * Math.abs(weight + sideScore);
  }

  /**
   * Whether a swap surely makes a stop of the first segment too late. The second segment cannot end sooner by more than
   * it begins sooner, so this needs no walk through it.
   */
  private makesLate(first: number, middle: number, last: number, most: number): boolean {
    const { network, path, sums, evaluator } = this.route;
    const next = path[middle + 1]!;
    const saved =
      sums.departure(middle) +
      network.time(path[middle]!, next) -
      sums.departure(first) -
      network.time(path[first]!, next);
    const tolerated = most / (evaluator.penalty * evaluator.scales.time) - sums.timeWarpUpTo(first);
    const arrival = sums.departure(last) - Math.max(0, saved) - tolerated;
    for (let place = first + 1; place <= middle; place++) if (network.closes[path[place]!]! < arrival) return true;
    return false;
  }
}
