import { Shortlist } from "../../core/shortlist.js";
import { StopSet } from "../near/stop-set.js";
import type { Run } from "../run.js";
import type { Pheromones } from "./pheromones.js";

export interface AntSettings {
  /** The powers of the pheromone and of nearness in an edge's appeal. `beta` is whole. */
  readonly alpha: number;
  readonly beta: number;
  /** How often the most appealing edge is taken, rather than one drawn by its appeal. */
  readonly q0: number;
}

/** This many of the nearest cities are weighed one by one in a draw. */
const NEAREST = 8;

/**
 * Builds tours city by city. Its choices are those of weighing every unvisited city, at far less cost: all but a
 * few edges have the least pheromone, and among those the nearer is always the more appealing.
 */
export class Ant {
  private readonly unvisited: StopSet;
  /** Pheromone to the power alpha, by the number of tours that hold the edge. */
  private readonly scents: Float64Array;
  /** The cities weighed one by one at this step, and their appeals. */
  private readonly options: Int32Array;
  private readonly appeals: Float64Array;
  private optionCount = 0;
  /** By city: 0 unless it is an option, and then one more than the tours that hold the edge to it. */
  private readonly marks: Int32Array;
  private readonly nearest = new Shortlist(NEAREST);

  constructor(
    private readonly run: Run,
    private readonly pheromones: Pheromones,
    private readonly settings: AntSettings,
  ) {
    const { rowLength } = pheromones;
    this.unvisited = new StopSet(run);
    this.scents = Float64Array.from({ length: rowLength + 1 }, (_, tours) => pheromones.level(tours) ** settings.alpha);
    this.options = new Int32Array(rowLength + NEAREST);
    this.appeals = new Float64Array(rowLength + NEAREST);
    this.marks = new Int32Array(run.graph.size);
  }

  /** A round trip of the stops. */
  walk(first: number): Int32Array {
    const cycle = new Int32Array(this.run.graph.stopCount);
    this.unvisited.refill();
    for (let place = 0; place < cycle.length; place++) {
      cycle[place] = place === 0 ? first : this.choose(cycle[place - 1]!);
      this.unvisited.remove(cycle[place]!);
    }
    return cycle;
  }

  private choose(from: number): number {
    const { neighbours, rowLength } = this.pheromones;
    const exploits = this.run.random.fraction() < this.settings.q0;
    for (let at = from * rowLength, end = at + rowLength; at < end; at++) {
      const city = neighbours[at]!;
      if (!this.unvisited.stops.has(city)) continue;
      this.addOption(city);
      this.marks[city]!++;
    }
    this.findNearest(from, exploits ? 1 : NEAREST);
    for (let i = 0; i < this.nearest.length; i++) this.addOption(this.nearest.itemAt(i));
    for (let i = 0; i < this.optionCount; i++) {
      const city = this.options[i]!;
      this.appeals[i] = this.scents[this.marks[city]! - 1]! * this.nearness(this.run.distance(from, city));
    }
    const chosen = exploits ? this.mostAppealing() : this.draw(from);
    while (this.optionCount > 0) this.marks[this.options[--this.optionCount]!] = 0;
    this.run.budget.spendOrThrow(rowLength + NEAREST);
    return chosen;
  }

  private addOption(city: number): void {
    if (this.marks[city] !== 0) return;
    this.marks[city] = 1;
    this.options[this.optionCount++] = city;
  }

  private findNearest(from: number, count: number): void {
    const { nearest, unvisited } = this;
    const lists = this.run.neighbours;
    nearest.clear(count);
    for (let at = lists.rowStart(from), end = lists.rowEnd(from); at < end && nearest.length < count; at += 2) {
      const city = lists.entries[at + 1]!;
      if (unvisited.stops.has(city)) nearest.offer(city, lists.entries[at]!);
    }
    if (nearest.length === Math.min(count, unvisited.stops.size)) return;
    nearest.clear(count);
    unvisited.search(from, nearest);
  }

  private nearness(weight: number): number {
    // Cities at one place count as half a unit apart.
    const inverse = 1 / Math.max(weight + this.run.graph.weightOffset, 0.5);
    let power = 1;
    for (let i = 0; i < this.settings.beta; i++) power *= inverse;
    return power;
  }

  private mostAppealing(): number {
    let best = 0;
    for (let i = 1; i < this.optionCount; i++) if (this.appeals[i]! > this.appeals[best]!) best = i;
    return this.options[best]!;
  }

  /**
   * Draws in proportion to appeal, by rejection. Beside the options, each unvisited city gets a lot as large as its
   * appeal could be. One that is drawn is kept with the share of the lot that it really has.
   */
  private draw(from: number): number {
    const { run, appeals, nearest, optionCount } = this;
    const { stops } = this.unvisited;
    const mostNearness = this.nearness(nearest.keyAt(nearest.length - 1));
    let optionsTotal = 0;
    for (let i = 0; i < optionCount; i++) optionsTotal += appeals[i]!;
    const total = optionsTotal + (stops.size > optionCount ? stops.size * this.scents[0]! * mostNearness : 0);
    let lot = run.random.fraction() * total;
    for (; lot > optionsTotal; lot = run.random.fraction() * total) {
      run.budget.spendOrThrow(4);
      const city = stops.draw(run.random);
      if (this.marks[city] !== 0) continue;
      if (run.random.fraction() * mostNearness < this.nearness(run.distance(from, city))) return city;
    }
    let i = 0;
    while (i < optionCount - 1 && lot >= appeals[i]!) lot -= appeals[i++]!;
    return this.options[i]!;
  }
}
