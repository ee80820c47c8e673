/**
 * Tabu search over the moves of MNS, which the paper names as future work and does not specify.
 *
 * Each step makes the best move, even one that lengthens the tour. An edge that was cut may not be added again for a
 * number of steps, unless that gives the best tour yet. That number is drawn for each move, around `tenure` x size.
 */

import { NONE } from "../../../problem/chains.js";
import { WorkingTour } from "../../tour/working-tour.js";
import type { Run, Start } from "../run.js";
import { multiNeighborhoodSearch } from "./mns.js";
import { REVERSE, ROTATE, ScannedTour } from "./moves.js";
import { type MoveSink, Scan } from "./scan.js";

const ANY_GAIN = -(2 ** 30);

export function tabuSearch(run: Run, start: Start, tenure: number): void {
  const { graph, random } = run;
  // Down to the first local optimum nothing is tabu, and MNS gets there with far fewer scans.
  const { order, weight } = multiNeighborhoodSearch(run)(start());
  const tour = new WorkingTour(graph, order, weight);
  const scanned = new ScannedTour(run);
  const scan = new Scan(run, scanned);
  const everyPosition = new Uint8Array(graph.size).fill(1);
  const list = new TabuList(graph.size);
  const move = new BestMove(scanned, list);

  for (let bestWeight = weight; !run.isStalled; list.step()) {
    scanned.read(run.settled(tour).order);
    move.clear(tour.weight - bestWeight);
    scan.offerMoves(everyPosition, move);
    if (move.kind === NONE) continue;
    scanned.apply(tour, move.kind, move.i, move.j, move.threshold);
    const steps = Math.ceil((0.5 + random.fraction()) * tenure * graph.size);
    scanned.isLocked.forEach((isLocked, position) => {
      if (isLocked && scanned.edges[position + 1]! >= 0)
        list.add(scanned.nodes[position + 1]!, scanned.nodes[position + 2]!, steps);
    });
    bestWeight = Math.min(bestWeight, tour.weight);
    run.moved(tour);
  }
}

class TabuList {
  /** For each edge, the last step at which it is tabu. */
  private readonly until = new Map<number, number>();
  private now = 0;

  constructor(private readonly size: number) {}

  has(from: number, to: number): boolean {
    return (this.until.get(this.keyOf(from, to)) ?? -1) >= this.now;
  }

  add(from: number, to: number, steps: number): void {
    this.until.set(this.keyOf(from, to), this.now + steps);
  }

  step(): void {
    if (++this.now % this.size !== 0) return;
    for (const [edge, last] of this.until) if (last < this.now) this.until.delete(edge);
  }

  private keyOf(from: number, to: number): number {
    return Math.min(from, to) * this.size + Math.max(from, to);
  }
}

class BestMove implements MoveSink {
  /** The gain of the best move so far. */
  threshold = ANY_GAIN;
  kind = NONE;
  i = 0;
  j = 0;
  /** A move that gains more gives the best tour yet. */
  private aspiration = 0;

  constructor(
    private readonly tour: ScannedTour,
    private readonly list: TabuList,
  ) {}

  clear(aspiration: number): void {
    this.threshold = ANY_GAIN;
    this.kind = NONE;
    this.aspiration = aspiration;
  }

  offer(kind: number, i: number, j: number, gain: number): void {
    if (gain <= this.threshold || !this.tour.isOpen(kind, i, j)) return;
    if (gain <= this.aspiration && this.addsTabuEdge(kind, i, j)) return;
    this.threshold = gain;
    this.kind = kind;
    this.i = i;
    this.j = j;
  }

  private addsTabuEdge(kind: number, i: number, j: number): boolean {
    const joins = (a: number, b: number) => this.list.has(this.tour.nodes[a + 1]!, this.tour.nodes[b + 1]!);
    if (kind === REVERSE) return joins(i, j) || joins(i + 1, j + 1);
    if (kind === ROTATE) return joins(i - 1, i + 1) || joins(j, i) || joins(i, j + 1);
    return joins(i - 1, j) || joins(j, i + 1) || joins(j - 1, i) || joins(i, j + 1);
  }
}
