import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { Evaluator } from "./evaluator.js";
import type { Network } from "./network.js";
import { Prizes } from "./prizes.js";
import { Segments, TIME_WARP } from "./segments.js";

/**
 * A solution: some stops in order, and the rest left out. It keeps the segment up to each node and the one from it on,
 * so a change between two nodes is priced by a few merges.
 */
export class Route {
  /** The origin, the stops, and the finish. */
  readonly path: Int32Array;
  /** Where each node stands in `path`, or NONE. */
  readonly places: Int32Array;
  /** The first place that the route may be cut after. */
  readonly firstCut: number;
  /** By node: the weight of the legs up to it. */
  readonly weightTo: Float64Array;
  readonly segments: Segments;
  readonly evaluator: Evaluator;
  readonly prizes: Prizes;

  private readonly wholes: Int32Array;
  private readonly savedWholes: Int32Array;
  private readonly savedWeights: Float64Array;
  private readonly savedSegments: Float64Array;
  /** NaN until they are asked for after a change. */
  private knownSideScore = Number.NaN;
  private knownExcess = 0;

  constructor(
    readonly network: Network,
    private readonly budget: Budget,
  ) {
    const { size } = network;
    this.wholes = new Int32Array(2 * size);
    this.path = this.wholes.subarray(0, size);
    this.places = this.wholes.subarray(size);
    this.weightTo = new Float64Array(size);
    this.segments = new Segments(network);
    this.evaluator = new Evaluator(network, this.segments, budget);
    this.prizes = new Prizes(network);
    this.savedWholes = this.wholes.slice();
    this.savedWeights = this.weightTo.slice();
    this.savedSegments = this.segments.ofRoute.slice();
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
    return this.weightTo[this.network.finish]!;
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
    const { omissibleStops, worth } = this.prizes;
    let score = this.weight + this.sideScore;
    for (let i = 0; i < omissibleStops.length; i++)
      if (this.places[omissibleStops[i]!] === NONE) score += worth[omissibleStops[i]!]!;
    return score;
  }

  /** Leaves the route's figures in the evaluator. */
  evaluate(): void {
    this.knownSideScore = this.evaluator.confirm(this.segments.upTo(this.network.finish), this.path, this.end);
    this.knownExcess = this.evaluator.excess;
  }

  setPenalty(penalty: number): void {
    this.evaluator.penalty = penalty;
    this.knownSideScore = Number.NaN;
  }

  /** Whether the segments find the node at this place late. */
  isLateAt(place: number): boolean {
    const { segments, path } = this;
    const warpUpTo = (node: number) => segments.table[segments.upTo(node) + TIME_WARP]!;
    return this.network.hasClock && warpUpTo(path[place]!) > warpUpTo(path[place - 1]!);
  }

  load(stops: Int32Array, warps = true): void {
    const { path, network } = this;
    this.evaluator.warps = warps;
    path[0] = network.origin;
    path.set(stops, 1);
    path[stops.length + 1] = network.finish;
    this.places.fill(NONE);
    this.refresh(0, stops.length + 1, stops.length + 1);
  }

  toOrder(): Int32Array {
    return this.path.slice(1, this.end);
  }

  save(): void {
    this.savedWholes.set(this.wholes);
    this.savedWeights.set(this.weightTo);
    this.savedSegments.set(this.segments.ofRoute);
  }

  restore(): void {
    this.wholes.set(this.savedWholes);
    this.weightTo.set(this.savedWeights);
    this.segments.ofRoute.set(this.savedSegments);
    this.knownSideScore = Number.NaN;
  }

  /** Takes out the first `count` of `stops`. */
  remove(stops: Int32Array, count: number): void {
    const { path, places, end } = this;
    if (count === 0) return;
    let first = end;
    let last = 0;
    for (let i = 0; i < count; i++) {
      first = Math.min(first, places[stops[i]!]!);
      last = Math.max(last, places[stops[i]!]!);
      places[stops[i]!] = NONE;
    }
    for (let from = first, to = first; from <= end; from++) if (places[path[from]!] !== NONE) path[to++] = path[from]!;
    this.refresh(first, last - count, end - count);
  }

  /** Puts in a stop after one place, and its partner, unless that is NONE, after the same or a later one. */
  insert(stop: number, after: number, partner = NONE, partnerAfter = after): void {
    const end = splice(this.path, this.end, stop, after, partner, partnerAfter);
    this.refresh(after + 1, partner === NONE ? after + 1 : partnerAfter + 2, end);
  }

  /** The segment between two cuts. */
  reverse(firstCut: number, lastCut: number): void {
    this.flip(firstCut + 1, lastCut);
    this.refresh(firstCut + 1, lastCut, this.end);
  }

  /** The two segments between three cuts. */
  swap(firstCut: number, middleCut: number, lastCut: number): void {
    this.flip(firstCut + 1, middleCut);
    this.flip(middleCut + 1, lastCut);
    this.reverse(firstCut, lastCut);
  }

  private flip(first: number, last: number): void {
    const { path } = this;
    for (let low = first, high = last; low < high; low++, high--) {
      const node = path[low]!;
      path[low] = path[high]!;
      path[high] = node;
    }
  }

  /** After a change of the places from `first` to `last`, in a path whose finish now stands at `end`. */
  private refresh(first: number, last: number, end: number): void {
    const { path, places, weightTo, network, segments } = this;
    for (let place = first; place <= end; place++) {
      const node = path[place]!;
      places[node] = place;
      if (place > 0) weightTo[node] = weightTo[path[place - 1]!]! + network.weight(path[place - 1]!, node);
    }
    this.knownSideScore = Number.NaN;
    this.budget.spend(end - first);
    if (segments.areUnused) return;
    for (let place = Math.max(1, first); place <= end; place++) {
      const before = path[place - 1]!;
      const node = path[place]!;
      segments.merge(segments.upTo(node), segments.upTo(before), before, node, segments.alone(node));
    }
    for (let place = Math.min(last, end - 1); place > this.firstCut; place--) {
      const node = path[place]!;
      const next = path[place + 1]!;
      segments.merge(segments.from(node), segments.alone(node), node, next, segments.from(next));
    }
    this.budget.spend(2 * (end - first + last));
  }
}

/** As `Route.insert`, on a bare path whose finish is at `end`. Returns the new place of the finish. */
export function splice(
  path: Int32Array,
  end: number,
  stop: number,
  after: number,
  partner: number,
  partnerAfter: number,
): number {
  let last = end;
  if (partner !== NONE) {
    path.copyWithin(partnerAfter + 2, partnerAfter + 1, ++last);
    path[partnerAfter + 1] = partner;
  }
  path.copyWithin(after + 2, after + 1, ++last);
  path[after + 1] = stop;
  return last;
}
