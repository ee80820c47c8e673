import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import type { Network } from "./network.js";

const COLUMNS = 7;

/**
 * Some or all stops in order, with a summary of the route up to each node and one of the route from it on. A change
 * between two nodes is priced from these alone.
 *
 * A vehicle that is late is put back to the window's end (a time warp), so that one delay is not counted again at
 * every later stop. That is what gives the rest of a route a summary of four numbers.
 */
export class Route {
  /** The origin, the stops, and the finish. */
  readonly path: Int32Array;
  /** Where each node stands in `path`, or NONE. */
  readonly places: Int32Array;
  /** The first place that the route may be cut after. */
  readonly firstCut: number;
  /** The weight that a unit of lateness is worth. */
  timeWarpPenalty = 0;

  /** By node: the weight of the legs up to it, when it is left, and the lateness up to it. */
  readonly weightTo: Float64Array;
  readonly departures: Float64Array;
  readonly latenessTo: Float64Array;
  /**
   * By node, for the route from it on: to arrive before `earliest` only adds waiting, and after `latest` only
   * lateness. Between the two it takes `span`, and is `leastLateness` late. Gaps between windows are ignored.
   */
  private readonly earliest: Float64Array;
  private readonly latest: Float64Array;
  private readonly span: Float64Array;
  private readonly leastLateness: Float64Array;

  private warps = true;
  private readonly wholes: Int32Array;
  private readonly decimals: Float64Array;
  private readonly savedWholes: Int32Array;
  private readonly savedDecimals: Float64Array;

  constructor(
    readonly network: Network,
    private readonly budget: Budget,
  ) {
    const { size, finish } = network;
    // In two blocks, so that saving is two copies.
    this.wholes = new Int32Array(2 * size);
    this.decimals = new Float64Array((network.hasWindows ? COLUMNS : 1) * size);
    this.savedWholes = this.wholes.slice();
    this.savedDecimals = this.decimals.slice();
    this.path = this.wholes.subarray(0, size);
    this.places = this.wholes.subarray(size);
    const column = (index: number) => this.decimals.subarray(index * size, (index + 1) * size);
    this.weightTo = column(0);
    this.departures = column(1);
    this.latenessTo = column(2);
    this.earliest = column(3);
    this.latest = column(4);
    this.span = column(5);
    this.leastLateness = column(6);
    this.firstCut = network.head.length;
    if (!network.hasWindows) return;
    this.departures[network.origin] = network.problem.startTime;
    this.earliest[finish] = -Infinity;
    this.latest[finish] = network.closes[finish]!;
  }

  get lastCut(): number {
    return this.places[this.network.finish]! - 1 - this.network.tail.length;
  }

  get weight(): number {
    return this.weightTo[this.network.finish]!;
  }

  /** Beyond that of the head, which no move can change. */
  get isLate(): boolean {
    const { latenessTo, network } = this;
    return network.hasWindows && latenessTo[network.finish]! > latenessTo[this.path[this.firstCut]!]!;
  }

  /** What the search lowers. */
  get score(): number {
    return this.weight + this.timeScore;
  }

  get timeScore(): number {
    const { finish, hasWindows } = this.network;
    return hasWindows ? this.scoreOf(this.departures[finish]!, this.latenessTo[finish]!) : 0;
  }

  /** Otherwise `timeScoreFrom` is only a lower bound. */
  get hasExactSummaries(): boolean {
    return !this.network.hasWindows || (this.warps && !this.network.hasSeveralWindows);
  }

  scoreOf(finishTime: number, lateness: number): number {
    const { finishPrice, problem } = this.network;
    // A time warp brings the finish forward, and must not pay by that.
    return finishPrice * (finishTime - problem.startTime + lateness) + this.timeWarpPenalty * lateness;
  }

  /** For a vehicle that reaches `node` at `arrival`, having been so late, and keeps to the route from there. */
  timeScoreFrom(node: number, arrival: number, lateness: number): number {
    const latest = this.latest[node]!;
    const finishTime = Math.min(Math.max(arrival, this.earliest[node]!), latest) + this.span[node]!;
    return this.scoreOf(finishTime, lateness + this.leastLateness[node]! + Math.max(0, arrival - latest));
  }

  departureFrom(node: number, arrival: number, warps = this.warps): number {
    const { network } = this;
    const closing = network.closes[node]!;
    return (warps && arrival > closing ? closing : network.serviceStart(node, arrival)) + network.services[node]!;
  }

  /** Without `warps`, lateness is the real one. That ranks tours where none is on time, but is slower to price. */
  load(stops: Int32Array, warps = true): void {
    const { path, network } = this;
    this.warps = warps;
    path[0] = network.origin;
    path.set(stops, 1);
    path[stops.length + 1] = network.finish;
    this.places.fill(NONE);
    this.refresh(0, stops.length + 1, stops.length + 1);
  }

  toOrder(): Int32Array {
    return this.path.slice(1, this.places[this.network.finish]!);
  }

  save(): void {
    this.savedWholes.set(this.wholes);
    this.savedDecimals.set(this.decimals);
  }

  restore(): void {
    this.wholes.set(this.savedWholes);
    this.decimals.set(this.savedDecimals);
  }

  /** Takes out the first `count` of `stops`. */
  remove(stops: Int32Array, count: number): void {
    const { path, places } = this;
    const end = places[this.network.finish]!;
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

  insert(stop: number, after: number): void {
    const end = this.places[this.network.finish]!;
    this.path.copyWithin(after + 2, after + 1, end + 1);
    this.path[after + 1] = stop;
    this.refresh(after + 1, after + 1, end + 1);
  }

  /** The segment between two cuts. */
  reverse(firstCut: number, lastCut: number): void {
    this.flip(firstCut + 1, lastCut);
    this.refresh(firstCut + 1, lastCut, this.places[this.network.finish]!);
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
    const { path, places, weightTo, network } = this;
    for (let place = first; place <= end; place++) {
      const node = path[place]!;
      places[node] = place;
      if (place > 0) weightTo[node] = weightTo[path[place - 1]!]! + network.weight(path[place - 1]!, node);
    }
    this.budget.spend(end - first);
    if (!network.hasWindows) return;
    this.driveFrom(Math.max(1, first), end);
    this.summariseBackFrom(Math.min(last, end - 1));
    this.budget.spend(end - first + 2 * last);
  }

  private driveFrom(first: number, end: number): void {
    const { path, departures, latenessTo, network } = this;
    for (let place = first, from = path[first - 1]!; place <= end; from = path[place++]!) {
      const node = path[place]!;
      const arrival = departures[from]! + network.time(from, node);
      latenessTo[node] = latenessTo[from]! + Math.max(0, arrival - network.closes[node]!);
      // Time that the head has lost is lost for good.
      departures[node] = this.departureFrom(node, arrival, this.warps && place > this.firstCut);
    }
  }

  private summariseBackFrom(last: number): void {
    const { path, earliest, latest, span, leastLateness, network } = this;
    const { opens, closes, services } = network;
    for (let place = last, next = path[last + 1]!; place > this.firstCut; next = path[place--]!) {
      const node = path[place]!;
      const toNext = services[node]! + network.time(node, next);
      const waiting = Math.max(0, earliest[next]! - toNext - closes[node]!);
      const lateness = Math.max(0, opens[node]! + toNext - latest[next]!);
      earliest[node] = Math.max(earliest[next]! - toNext, opens[node]!) - waiting;
      latest[node] = Math.min(latest[next]! - toNext, closes[node]!) + lateness;
      span[node] = toNext + span[next]! + waiting - lateness;
      leastLateness[node] = leastLateness[next]! + lateness;
    }
  }
}
