import { withGrace } from "../../problem/timing.js";
import type { Budget } from "../core/budget.js";
import { Driver } from "./driver.js";
import type { Network } from "./network.js";
import {
  DISTANCE,
  DRIVING,
  DURATION,
  EARLIEST,
  LATEST,
  LOADS,
  PEAK_LOAD,
  type Segments,
  TIME_WARP,
} from "./segments.js";

/** What a unit over each kind of limit weighs, before the penalty. */
export interface Scales {
  readonly time: number;
  readonly distance: number;
  readonly loads: readonly number[];
}

/** Turns a route's segment into its side score: all of its score but the legs' weights and the stops left out. */
export class Evaluator {
  /** The weight of a unit of excess. */
  penalty = 0;
  /** Without warps, lateness is the real one. That ranks routes where none is on time, but is slower to price. */
  warps = true;
  scales: Scales;
  /** Of the route last evaluated: how far it is over all its limits, in units of weight, and its times. */
  excess = 0;
  finishTime = 0;
  duration = 0;

  private readonly driver: Driver;
  private readonly hasGaps: boolean;
  private readonly minimisesFinish: boolean;
  private readonly choosesStart: boolean;
  private readonly capacity: readonly number[];
  private readonly maxDuration: number;
  private readonly maxDriving: number;
  private readonly maxDistance: number;
  private readonly restTime: number;

  constructor(
    private readonly network: Network,
    private readonly segments: Segments,
    private readonly budget: Budget,
  ) {
    const { day, objective, startTime } = network.problem;
    this.driver = new Driver(network);
    this.hasGaps = network.hasSeveralWindows || (day?.breaks.length ?? 0) > 0;
    this.minimisesFinish = objective === "FINISH_TIME";
    this.capacity = day?.capacity.map(withGrace) ?? [];
    this.maxDuration = withGrace(day?.maxDuration ?? Infinity);
    this.maxDriving = withGrace(day?.maxDrivingTime ?? Infinity);
    this.maxDistance = withGrace(day?.maxDistance ?? Infinity);
    this.restTime = day?.breaks.reduce((sum, { duration }) => sum + duration, 0) ?? 0;
    this.choosesStart =
      day !== undefined && day.latestStartTime > startTime && (objective === "DURATION" || day.maxDuration < Infinity);
    this.scales = { time: 1, distance: 1, loads: this.capacity.map(() => 1) };
  }

  /** Otherwise `estimate` is only a lower bound, and `confirm` must drive the route. */
  get isExact(): boolean {
    return !this.network.hasClock || (this.warps && !this.hasGaps);
  }

  estimate(row: number): number {
    const { table, areUnused } = this.segments;
    if (areUnused) return 0;
    return this.scoreOf(row, table[row + EARLIEST]!, table[row + DURATION]!, table[row + TIME_WARP]!);
  }

  /** The side score of `path`, whose segment is `row`. With a free start, only a few likely starts are tried. */
  confirm(row: number, path: Int32Array, end: number): number {
    if (this.isExact) return this.estimate(row);
    const { table } = this.segments;
    const { startTime } = this.network.problem;
    let best = startTime;
    let least = this.driveFrom(startTime, row, path, end);
    if (!this.choosesStart) return least;
    const [earliest, latest] = [table[row + EARLIEST]!, table[row + LATEST]!];
    for (const start of [
      earliest,
      earliest - this.restTime,
      latest,
      latest - this.restTime,
      (startTime + latest) / 2,
    ]) {
      const score = start > startTime && start !== best ? this.driveFrom(start, row, path, end) : Infinity;
      if (score < least) [best, least] = [start, score];
    }
    return this.driveFrom(best, row, path, end);
  }

  private driveFrom(start: number, row: number, path: Int32Array, end: number): number {
    const { driver, warps } = this;
    driver.drive(path, end, start, warps);
    this.budget.spend(4 * end);
    return this.scoreOf(row, start, driver.finishTime - start + (warps ? driver.lateness : 0), driver.lateness);
  }

  /** `duration` includes the time that warps have taken back, so that a warp never pays. */
  private scoreOf(row: number, start: number, duration: number, lateness: number): number {
    const { capacity, scales, network } = this;
    const { table } = this.segments;
    let excess =
      scales.time *
      (lateness + Math.max(0, duration - this.maxDuration) + Math.max(0, table[row + DRIVING]! - this.maxDriving));
    excess += scales.distance * Math.max(0, table[row + DISTANCE]! - this.maxDistance);
    for (let measure = 0; measure < capacity.length; measure++) {
      excess +=
        scales.loads[measure]! * Math.max(0, table[row + LOADS + 3 * measure + PEAK_LOAD]! - capacity[measure]!);
    }
    this.excess = excess;
    this.duration = duration;
    this.finishTime = start + duration;
    const time = this.minimisesFinish ? this.finishTime - network.problem.startTime : duration;
    return network.timePrice * time + this.penalty * excess;
  }
}
