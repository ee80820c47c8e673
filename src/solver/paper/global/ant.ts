import { Shortlist } from "../../core/shortlist.js";
import { NearestSet } from "../near/nearest-set.js";
import type { Run } from "../run.js";
import type { Pheromones } from "./pheromones.js";

export interface AntSettings {
  /**
   * An edge's attraction is its pheromone to the power `alpha`, over its length to the power `beta`, a whole number.
   */
  readonly alpha: number;
  readonly beta: number;
  /** How often the most attractive edge is taken, rather than one drawn by its attraction. */
  readonly q0: number;
}

/** This many of the nearest nodes are weighed one by one in a draw. */
const NEAREST = 8;

/**
 * Builds a tour node by node. It chooses exactly as if it weighed every unvisited node, at far less cost: all but a few
 * edges have the minimum pheromone, and among those the shorter is always the more attractive.
 */
export class Ant {
  private readonly unvisited: NearestSet;
  /** Pheromone to the power alpha, by the number of tours that hold the edge. */
  private readonly pheromonePowers: Float64Array;
  /** The nodes weighed one by one at this step, and their attractions. */
  private readonly options: Int32Array;
  private readonly attractions: Float64Array;
  private optionCount = 0;
  /** For each node: 0 unless it is an option, and then 1 plus the number of tours that hold the edge to it. */
  private readonly marks: Int32Array;
  private readonly nearest = new Shortlist(NEAREST);

  constructor(
    private readonly run: Run,
    private readonly pheromones: Pheromones,
    private readonly settings: AntSettings,
  ) {
    const { rowLength } = pheromones;
    this.unvisited = new NearestSet(run);
    this.pheromonePowers = Float64Array.from(
      { length: rowLength + 1 },
      (_, tours) => pheromones.level(tours) ** settings.alpha,
    );
    this.options = new Int32Array(rowLength + NEAREST);
    this.attractions = new Float64Array(rowLength + NEAREST);
    this.marks = new Int32Array(run.graph.size);
  }

  /** A round trip of the nodes. */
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
      const node = neighbours[at]!;
      if (!this.unvisited.nodes.has(node)) continue;
      this.addOption(node);
      this.marks[node]!++;
    }
    this.findNearest(from, exploits ? 1 : NEAREST);
    for (let i = 0; i < this.nearest.length; i++) this.addOption(this.nearest.itemAt(i));
    for (let i = 0; i < this.optionCount; i++) {
      const node = this.options[i]!;
      this.attractions[i] = this.pheromonePowers[this.marks[node]! - 1]! * this.nearness(this.run.distance(from, node));
    }
    const chosen = exploits ? this.mostAttractive() : this.draw(from);
    while (this.optionCount > 0) this.marks[this.options[--this.optionCount]!] = 0;
    this.run.budget.spendOrThrow(rowLength + NEAREST);
    return chosen;
  }

  private addOption(node: number): void {
    if (this.marks[node] !== 0) return;
    this.marks[node] = 1;
    this.options[this.optionCount++] = node;
  }

  private findNearest(from: number, count: number): void {
    const { nearest, unvisited } = this;
    const lists = this.run.neighbours;
    nearest.clear(count);
    for (let at = lists.rowStart(from), end = lists.rowEnd(from); at < end && nearest.length < count; at += 2) {
      const node = lists.entries[at + 1]!;
      if (unvisited.nodes.has(node)) nearest.offer(node, lists.entries[at]!);
    }
    if (nearest.length === Math.min(count, unvisited.nodes.size)) return;
    nearest.clear(count);
    unvisited.search(from, nearest);
  }

  private nearness(weight: number): number {
    // Nodes at one place count as half a unit apart.
    const inverse = 1 / Math.max(weight + this.run.graph.weightOffset, 0.5);
    let power = 1;
    for (let i = 0; i < this.settings.beta; i++) power *= inverse;
    return power;
  }

  private mostAttractive(): number {
    let best = 0;
    for (let i = 1; i < this.optionCount; i++) if (this.attractions[i]! > this.attractions[best]!) best = i;
    return this.options[best]!;
  }

  /**
   * Draws a node in proportion to its attraction, by rejection sampling. The options have their exact attraction. Every
   * other node is given an upper bound, and if drawn is accepted with its true attraction over that bound.
   */
  private draw(from: number): number {
    const { run, attractions, nearest, optionCount } = this;
    const { nodes } = this.unvisited;
    const mostNearness = this.nearness(nearest.keyAt(nearest.length - 1));
    let optionsTotal = 0;
    for (let i = 0; i < optionCount; i++) optionsTotal += attractions[i]!;
    const total = optionsTotal + (nodes.size > optionCount ? nodes.size * this.pheromonePowers[0]! * mostNearness : 0);
    let ticket = run.random.fraction() * total;
    for (; ticket > optionsTotal; ticket = run.random.fraction() * total) {
      run.budget.spendOrThrow(4);
      const node = nodes.draw(run.random);
      if (this.marks[node] !== 0) continue;
      if (run.random.fraction() * mostNearness < this.nearness(run.distance(from, node))) return node;
    }
    let i = 0;
    while (i < optionCount - 1 && ticket >= attractions[i]!) ticket -= attractions[i++]!;
    return this.options[i]!;
  }
}
