import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { Evaluator } from "./evaluator.js";
import type { Network } from "./network.js";
import { Prizes } from "./prizes.js";
import { RouteSegments } from "./route-segments.js";
import { Segments } from "./segments.js";

/** The sums that a route keeps: of its legs, and of the stops that it leaves out. */
const [WEIGHT, LOST_WORTH, LOST_SKIP_COST, LOST_PRIORITY, LOST_STOPS, TOTALS] = [0, 1, 2, 3, 4, 5];

/** A solution: some stops in order, and the rest left out. One step's changes can be undone. */
export class Route {
  /** The origin, the stops, and the finish. */
  readonly path: Int32Array;
  /** Where each node stands in `path`, or NONE. */
  readonly places: Int32Array;
  /** The first place that the route may be cut after. */
  readonly firstCut: number;
  /** By node: the weight of the leg that leaves it. */
  readonly legs: Float64Array;
  /** By stop: the node that it followed when it was last taken out. */
  readonly formerlyAfter: Int32Array;
  readonly segments: Segments;
  readonly sums: RouteSegments;
  readonly evaluator: Evaluator;
  readonly prizes: Prizes;

  private readonly totals: Float64Array;
  /** `legs`, `totals`, `path` and `places` as one block, which is quickest to copy. */
  private readonly state: Float64Array;
  private readonly saved: Float64Array;
  /** NaN until they are asked for after a change. */
  private knownSideScore = Number.NaN;
  private knownExcess = 0;
  private savedSideScore = Number.NaN;
  private savedExcess = 0;

  constructor(
    readonly network: Network,
    private readonly budget: Budget,
  ) {
    const { size } = network;
    this.state = new Float64Array(2 * size + TOTALS);
    this.saved = this.state.slice();
    this.legs = this.state.subarray(0, size);
    this.totals = this.state.subarray(size, size + TOTALS);
    const wholes = new Int32Array(this.state.buffer, (size + TOTALS) * Float64Array.BYTES_PER_ELEMENT);
    this.path = wholes.subarray(0, size);
    this.places = wholes.subarray(size);
    this.formerlyAfter = new Int32Array(size).fill(network.origin);
    this.segments = new Segments(network);
    this.sums = new RouteSegments(this.segments, this.path, budget);
    this.evaluator = new Evaluator(network, this.segments, budget);
    this.prizes = new Prizes(network);
    this.firstCut = network.head.length;
  }

  /** The place of the finish. */
  get end(): number {
    return this.places[this.network.finish]!;
  }

  get lastCut(): number {
    return this.end - 1 - this.network.tail.length;
  }

  get weight(): number {
    return this.totals[WEIGHT]!;
  }

  get lostWorth(): number {
    return this.totals[LOST_WORTH]!;
  }

  get lostSkipCost(): number {
    return this.totals[LOST_SKIP_COST]!;
  }

  get lostPriority(): number {
    return this.totals[LOST_PRIORITY]!;
  }

  get lostStops(): number {
    return this.totals[LOST_STOPS]!;
  }

  get sideScore(): number {
    if (Number.isNaN(this.knownSideScore)) this.evaluate();
    return this.knownSideScore;
  }

  /** How far the route is over its limits, windows included. */
  get excess(): number {
    if (Number.isNaN(this.knownSideScore)) this.evaluate();
    return this.knownExcess;
  }

  /** What the search lowers. */
  get score(): number {
    return this.weight + this.sideScore + this.prizes.discount * this.lostWorth;
  }

  /** Leaves the route's figures in the evaluator. */
  evaluate(): void {
    this.knownSideScore = this.evaluator.confirm(this.sums.whole(), this.path, this.end);
    this.knownExcess = this.evaluator.excess;
  }

  setPenalty(penalty: number): void {
    this.evaluator.penalty = penalty;
    this.knownSideScore = Number.NaN;
  }

  load(stops: Int32Array, warps = true): void {
    const { path, network } = this;
    this.evaluator.warps = warps;
    path[0] = network.origin;
    path.set(stops, 1);
    path[stops.length + 1] = network.finish;
    this.places.fill(NONE);
    this.noteChange(0, stops.length + 1, stops.length + 1);
    this.recount();
  }

  /** Sums the totals afresh. Changes only add to them, so rounding errors gather. */
  recount(): void {
    const { path, places, legs, end, totals, network } = this;
    totals.fill(0);
    for (let place = 0; place < end; place++) {
      legs[path[place]!] = network.weight(path[place]!, path[place + 1]!);
      totals[WEIGHT]! += legs[path[place]!]!;
    }
    for (const stop of this.prizes.omissibleStops) if (places[stop] === NONE) this.countLoss(stop, 1);
    this.budget.spend(2 * network.size);
  }

  toOrder(): Int32Array {
    return this.path.slice(1, this.end);
  }

  save(): void {
    this.saved.set(this.state);
    this.savedSideScore = this.knownSideScore;
    this.savedExcess = this.knownExcess;
    this.sums.save();
  }

  restore(): void {
    this.state.set(this.saved);
    this.knownSideScore = this.savedSideScore;
    this.knownExcess = this.savedExcess;
    this.sums.restore(this.end);
  }

  /** Takes out the first `count` of `stops`. */
  remove(stops: Int32Array, count: number): void {
    const { path, places, end } = this;
    if (count === 0) return;
    let first = end;
    let last = 0;
    for (let i = 0; i < count; i++) {
      const stop = stops[i]!;
      first = Math.min(first, places[stop]!);
      last = Math.max(last, places[stop]!);
      places[stop] = NONE;
      this.totals[WEIGHT]! -= this.legs[stop]!;
      this.countLoss(stop, 1);
    }
    for (let from = first, to = first; from <= last + 1; from++) {
      const node = path[from]!;
      if (places[node] === NONE) {
        this.formerlyAfter[node] = path[to - 1]!;
        continue;
      }
      if (places[path[from - 1]!] === NONE) this.join(path[to - 1]!, node);
      path[to++] = node;
    }
    path.copyWithin(last + 2 - count, last + 2, end + 1);
    this.noteChange(first, last - count, end - count);
  }

  insert(stop: number, after: number): void {
    const { path, places, end } = this;
    for (let place = end; place > after; place--) {
      const node = path[place]!;
      path[place + 1] = node;
      places[node] = place + 1;
    }
    path[after + 1] = stop;
    places[stop] = after + 1;
    this.legs[stop] = 0;
    this.join(path[after]!, stop);
    this.join(stop, path[after + 2]!);
    this.countLoss(stop, -1);
    this.sums.forget(after + 1, after + 1, end + 1);
    this.knownSideScore = Number.NaN;
    this.budget.spend((end - after) >> 2);
  }

  /** The segment between two cuts. */
  reverse(firstCut: number, lastCut: number): void {
    const { path } = this;
    this.flip(firstCut + 1, lastCut);
    for (let place = firstCut; place <= lastCut; place++) this.join(path[place]!, path[place + 1]!);
    this.noteChange(firstCut + 1, lastCut, this.end);
  }

  /** The two segments between three cuts. */
  swap(firstCut: number, middleCut: number, lastCut: number): void {
    const { path } = this;
    this.join(path[firstCut]!, path[middleCut + 1]!);
    this.join(path[lastCut]!, path[firstCut + 1]!);
    this.join(path[middleCut]!, path[lastCut + 1]!);
    this.flip(firstCut + 1, middleCut);
    this.flip(middleCut + 1, lastCut);
    this.flip(firstCut + 1, lastCut);
    this.noteChange(firstCut + 1, lastCut, this.end);
  }

  private flip(first: number, last: number): void {
    const { path } = this;
    for (let low = first, high = last; low < high; low++, high--) {
      const node = path[low]!;
      path[low] = path[high]!;
      path[high] = node;
    }
  }

  private join(node: number, next: number): void {
    const weight = this.network.weight(node, next);
    this.totals[WEIGHT]! += weight - this.legs[node]!;
    this.legs[node] = weight;
  }

  private countLoss(stop: number, sign: number): void {
    const { totals, prizes } = this;
    if (!prizes.omissible[stop]) return;
    const { skipCost, priority } = this.network.problem.day!.stops[stop]!;
    totals[LOST_WORTH]! += sign * prizes.worth[stop]!;
    if (skipCost !== undefined) {
      totals[LOST_SKIP_COST]! += sign * skipCost;
      return;
    }
    totals[LOST_PRIORITY]! += sign * priority;
    totals[LOST_STOPS]! += sign;
  }

  /** After a change of the places from `first` to `last`, in a path whose finish now stands at `end`. */
  private noteChange(first: number, last: number, end: number): void {
    const { path, places } = this;
    const lastMoved = end === this.end ? last : end;
    for (let place = first; place <= lastMoved; place++) places[path[place]!] = place;
    this.sums.forget(first, last, end);
    this.knownSideScore = Number.NaN;
    this.budget.spend(lastMoved - first);
  }
}
