import type { Network } from "./network.js";

/**
 * The columns of a segment. Begun between EARLIEST and LATEST it takes its least DURATION, waiting included. A vehicle
 * that is late is put back to the window's end, and TIME_WARP sums those jumps, so that one delay is not counted again
 * at every later stop. Gaps between a stop's windows are ignored, and so are breaks.
 */
export const DURATION = 0;
export const TIME_WARP = 1;
export const EARLIEST = 2;
export const LATEST = 3;
export const DRIVING = 4;
export const DISTANCE = 5;
/** Then three for each measure of load: what it delivers, what it leaves aboard, and the most aboard of its own. */
export const LOADS = 6;
export const PEAK_LOAD = 2;

/**
 * Summaries of runs of consecutive nodes, which merge in constant time. They are rows of one table, and are named by
 * their offsets in it. For each node there is the route up to it, the route from it on, and the node alone.
 */
export class Segments {
  readonly table: Float64Array;
  /** The row of the whole route. */
  readonly whole: number;
  /** Two rows to work in. */
  readonly scratch: readonly [number, number];
  /** Whether the legs' weights are all that matters, so that no segment is needed. */
  readonly areUnused: boolean;
  private readonly stride: number;
  private readonly measures: number;
  private readonly sumsDriving: boolean;
  private readonly sumsDistance: boolean;

  constructor(readonly network: Network) {
    const { size, problem, hasClock } = network;
    const { day } = problem;
    this.measures = day?.capacity.length ?? 0;
    this.sumsDriving = (day?.maxDrivingTime ?? Infinity) < Infinity;
    this.sumsDistance = (day?.maxDistance ?? Infinity) < Infinity;
    this.areUnused = !hasClock && this.measures === 0 && !this.sumsDistance;
    this.stride = this.areUnused ? 0 : LOADS + 3 * this.measures;
    this.table = new Float64Array(this.stride * (3 * size + 3));
    this.whole = (3 * size + 2) * this.stride;
    this.scratch = [3 * size * this.stride, (3 * size + 1) * this.stride];
    if (this.areUnused) return;
    for (let node = 0; node < size; node++) this.describe(node);
    const copy = (to: number, from: number) => this.table.copyWithin(to, from, from + this.stride);
    for (const { pickup, dropoff, load } of day?.shipments ?? []) this.ship(pickup, dropoff, load);
    copy(this.upTo(network.origin), this.alone(network.origin));
    copy(this.from(network.finish), this.alone(network.finish));
  }

  upTo(node: number): number {
    return node * this.stride;
  }

  from(node: number): number {
    return (this.network.size + node) * this.stride;
  }

  alone(node: number): number {
    return (2 * this.network.size + node) * this.stride;
  }

  /** Joins `one`, which ends at the node `last`, to `other`, which begins at `next`. `into` may be either of them. */
  merge(into: number, one: number, last: number, next: number, other: number): void {
    const { table, network } = this;
    if (network.hasClock) this.mergeTimes(into, one, network.time(last, next), other);
    if (this.sumsDriving)
      table[into + DRIVING] = table[one + DRIVING]! + network.driving(last, next) + table[other + DRIVING]!;
    if (this.sumsDistance)
      table[into + DISTANCE] = table[one + DISTANCE]! + network.length(last, next) + table[other + DISTANCE]!;
    for (let at = LOADS; at < this.stride; at += 3) this.mergeLoads(into + at, one + at, other + at);
  }

  private mergeTimes(into: number, one: number, leg: number, other: number): void {
    const { table } = this;
    const duration = table[one + DURATION]! + leg;
    const timeWarp = table[one + TIME_WARP]!;
    const opens = table[other + EARLIEST]! - duration + timeWarp;
    const closes = table[other + LATEST]! - duration + timeWarp;
    const earliest = table[one + EARLIEST]!;
    const latest = table[one + LATEST]!;
    table[into + DURATION] = duration + (opens > latest ? opens - latest : 0) + table[other + DURATION]!;
    table[into + TIME_WARP] = timeWarp + (earliest > closes ? earliest - closes : 0) + table[other + TIME_WARP]!;
    table[into + EARLIEST] = opens > latest ? latest : Math.max(opens, earliest);
    table[into + LATEST] = closes < earliest ? earliest : Math.min(closes, latest);
  }

  private mergeLoads(into: number, one: number, other: number): void {
    const { table } = this;
    const delivered = table[other]!;
    const aboard = table[one + 1]!;
    const firstPeak = table[one + PEAK_LOAD]! + delivered;
    const secondPeak = aboard + table[other + PEAK_LOAD]!;
    table[into + PEAK_LOAD] = Math.max(firstPeak, secondPeak);
    table[into] = table[one]! + delivered;
    table[into + 1] = aboard + table[other + 1]!;
  }

  private describe(node: number): void {
    const { table, network } = this;
    const row = this.alone(node);
    table[row + DURATION] = network.services[node]!;
    table[row + EARLIEST] = network.opens[node]!;
    table[row + LATEST] = network.closes[node]!;
    const { delivery = [], pickup = [] } = network.problem.day?.stops[node] ?? {};
    for (let measure = 0; measure < this.measures; measure++) {
      const [unloaded, loaded] = [delivery[measure] ?? 0, pickup[measure] ?? 0];
      table.set([unloaded, loaded, Math.max(unloaded, loaded)], row + LOADS + 3 * measure);
    }
  }

  private ship(pickup: number, dropoff: number, load: readonly number[]): void {
    const { table } = this;
    for (const [stop, sign] of [
      [pickup, 1],
      [dropoff, -1],
    ] as const) {
      for (let measure = 0; measure < this.measures; measure++) {
        const at = this.alone(stop) + LOADS + 3 * measure;
        table[at + 1]! += sign * (load[measure] ?? 0);
        table[at + PEAK_LOAD] = Math.max(table[at]!, table[at + 1]!);
      }
    }
  }
}
