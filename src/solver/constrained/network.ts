import { Chains } from "../../problem/chains.js";
import { type Costs, type LegCost, legCostOf } from "../../problem/costs.js";
import type { Day } from "../../problem/day.js";
import type { Problem } from "../../problem/problem.js";
import { relax } from "../../problem/relax.js";
import { firstOpening, lastClosing, legTimeOf, serviceStart, type Windows, withGrace } from "../../problem/timing.js";
import { identityOrder } from "../core/orders.js";

/** Up to this many nodes, each leg is kept once it has been worked out. */
const LARGEST_TO_TABULATE = 1500;
/** Where the objective is a time, a unit of it outweighs this many spent driving. */
const FINISH_OVER_DRIVING = 20;

/**
 * A problem as the search for rules sees it. Its nodes are the stops, an origin before the first and a finish after
 * the last. For a round trip, the finish lies at the start and closes with it.
 */
export class Network {
  readonly size: number;
  readonly origin: number;
  readonly finish: number;
  /** The stops that every route begins with, and those that it ends with. */
  readonly head: readonly number[];
  readonly tail: readonly number[];
  /** All other stops. */
  readonly freeStops: Int32Array;
  readonly hasWindows: boolean;
  /** Some rule, or the objective, depends on the clock. */
  readonly hasClock: boolean;
  readonly hasSeveralWindows: boolean;
  /** From each node's first opening to its last closing. */
  readonly opens: Float64Array;
  readonly closes: Float64Array;
  readonly services: Float64Array;
  /** The weight of a unit of the finish time or duration. 0 where the weights alone give the objective. */
  readonly timePrice: number;
  /** What a forbidden leg weighs, and a fixed edge takes off. It outweighs all ordinary legs together. */
  readonly fault: number;
  readonly longestLeg: number;

  private readonly windows: Windows | undefined;
  private readonly fixed: Chains;
  private readonly legCost: LegCost;
  private readonly legTime: LegCost;
  private readonly legLength: LegCost;
  private readonly isTabulated: boolean;
  private readonly weights: Float64Array;
  private readonly times: Float64Array;

  constructor(readonly problem: Problem) {
    const { size, timing, start, end, prefix, day } = problem;
    const { costs } = relax(problem);
    this.size = size + 2;
    this.origin = size;
    this.finish = size + 1;
    this.head = prefix.length > 0 || start === undefined ? prefix : [start];
    this.tail = end === undefined || this.head.includes(end) ? [] : [end];
    const isFixed = new Set([...this.head, ...this.tail]);
    this.freeStops = identityOrder(size).filter((stop) => !isFixed.has(stop));

    this.windows = timing?.windows;
    this.opens = new Float64Array(this.size).fill(-Infinity);
    this.closes = new Float64Array(this.size).fill(Infinity);
    this.services = new Float64Array(this.size);
    this.services.set(timing?.services ?? []);
    for (let stop = 0; timing !== undefined && stop < size; stop++) {
      this.opens[stop] = firstOpening(timing.windows, stop);
      this.closes[stop] = lastClosing(timing.windows, stop);
    }
    if (!problem.open) this.closes[this.finish] = this.closes[start!]!;
    this.hasWindows = (timing?.windows.opens.length ?? 0) > 0;
    this.closes[this.finish] = Math.min(this.closes[this.finish]!, withGrace(day?.latestFinishTime ?? Infinity));
    // With a fixed start and no breaks, no move changes when the head is served. Time that it loses is lost for good.
    const isHeadFixed = day === undefined || (day.breaks.length === 0 && day.latestStartTime === problem.startTime);
    if (isHeadFixed) for (const stop of this.head) this.closes[stop] = Infinity;
    this.opens[this.origin] = problem.startTime;
    this.closes[this.origin] = day?.latestStartTime ?? problem.startTime;
    this.hasClock = this.hasWindows || (day !== undefined && (problem.objective !== "COST" || limitsTime(day)));
    this.hasSeveralWindows = timing?.windows.firsts.some((first, stop, all) => all[stop + 1]! > first + 1) ?? false;
    this.timePrice = this.hasClock && problem.objective !== "COST" ? FINISH_OVER_DRIVING * timing!.speed : 0;

    this.fixed = new Chains(size, problem.directed);
    for (const [from, to] of problem.fixedEdges) this.fixed.join(from, to);
    this.longestLeg = longestLeg(costs) || 1;
    this.fault = 4 * FINISH_OVER_DRIVING * this.size * this.longestLeg;
    this.legLength = legCostOf(problem.distances ?? problem.costs);
    this.legCost = legCostOf(costs);
    this.legTime = timing === undefined ? () => 0 : legTimeOf(timing);
    this.isTabulated = this.size <= LARGEST_TO_TABULATE;
    this.weights = new Float64Array(this.isTabulated ? this.size ** 2 : 0).fill(Number.NaN);
    this.times = timing === undefined ? new Float64Array(0) : this.weights.slice();
  }

  weight(from: number, to: number): number {
    const known = this.isTabulated ? this.weights[from * this.size + to]! : Number.NaN;
    return Number.isNaN(known) ? this.weigh(from, to) : known;
  }

  /** With the set-up at its end. Only where the problem has timing. */
  time(from: number, to: number): number {
    const known = this.isTabulated ? this.times[from * this.size + to]! : Number.NaN;
    return Number.isNaN(known) ? this.measure(from, to) : known;
  }

  driving(from: number, to: number): number {
    return this.legTime(from, this.stopReached(from, to));
  }

  length(from: number, to: number): number {
    const stop = this.stopReached(from, to);
    const length = stop === from ? 0 : this.legLength(from, stop);
    return length === Infinity ? 0 : length;
  }

  serviceStart(node: number, arrival: number): number {
    if (this.hasSeveralWindows && node < this.origin) return serviceStart(this.windows!, node, arrival);
    return Math.max(arrival, this.opens[node]!);
  }

  /** The forbidden legs and missing fixed edges of a whole route that weighs this much. */
  faultsIn(weight: number): number {
    return Math.round(weight / this.fault) + this.origin - this.fixed.pathCount;
  }

  /** `from` itself where the leg is no real one. */
  stopReached(from: number, to: number): number {
    if (from >= this.origin || to === this.origin) return from;
    if (to !== this.finish) return to;
    return this.problem.open ? from : this.problem.start!;
  }

  private weigh(from: number, to: number): number {
    const stop = this.stopReached(from, to);
    const cost = stop === from ? 0 : this.legCost(from, stop);
    const weight =
      cost === Infinity ? this.fault : stop !== from && this.fixed.has(from, stop) ? cost - this.fault : cost;
    if (this.isTabulated) this.weights[from * this.size + to] = weight;
    return weight;
  }

  private measure(from: number, to: number): number {
    const driving = this.driving(from, to);
    const time = driving > 0 ? driving + (this.problem.day?.stops[this.stopReached(from, to)]?.setupTime ?? 0) : 0;
    if (this.isTabulated) this.times[from * this.size + to] = time;
    return time;
  }
}

const limitsTime = ({ breaks, latestFinishTime, maxDuration, maxDrivingTime }: Day) =>
  breaks.length > 0 || Math.min(latestFinishTime, maxDuration, maxDrivingTime) < Infinity;

/** No leg that is allowed is further from 0. */
function longestLeg(costs: Costs): number {
  let longest = 0;
  if (costs.kind === "points") {
    const legCost = legCostOf(costs);
    for (let stop = 1; stop < costs.size; stop++) longest = Math.max(longest, 2 * legCost(0, stop));
    return longest;
  }
  const { cells, size } = costs;
  for (let at = 0; at < cells.length; at++) {
    const length = Math.abs(cells[at]!);
    if (length > longest && length !== Infinity && at % (size + 1) !== 0) longest = length;
  }
  return longest;
}
