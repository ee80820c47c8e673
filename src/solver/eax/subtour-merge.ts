import { NONE } from "../../problem/chains.js";
import type { CandidateList } from "../candidates/candidate-list.js";
import type { Graph } from "../graph/graph.js";
import type { Individual } from "./individual.js";
import type { IntermediateSolution } from "./intermediate-solution.js";

/** In a long segment, only this many nodes from each end are tried. */
const REACH = 25;

/** The cheapest 2-opt move that merges the smallest subtour of an intermediate solution into another. */
export class SubtourMerge {
  /** The weight that it adds, or the ceiling if no move was found. */
  cost = 0;
  /** The two ends that it joins, in the subtour and outside it. `inside` is NONE if no move was found. */
  inside = NONE;
  outside = NONE;
  private work = 0;

  constructor(
    private readonly graph: Graph,
    private readonly candidates: CandidateList,
    private readonly intermediate: IntermediateSolution,
  ) {}

  apply(): void {
    const { intermediate, inside, outside } = this;
    intermediate.cutAt(inside);
    intermediate.cutAt(outside);
    intermediate.join(intermediate.mates[inside]!, intermediate.mates[outside]!);
    intermediate.join(inside, outside);
  }

  /** Looks for a move that costs less than `ceiling`. `parent` is the tour that was cut. Returns the work done. */
  find(parent: Individual, ceiling: number): number {
    const { intermediate } = this;
    const { cuts, cutCount, subtourOfSegment, smallestSubtour } = intermediate;
    this.cost = Math.min(ceiling, 2 ** 30) | 0;
    this.inside = NONE;
    this.work = 2 * cutCount;
    for (let segment = 0; segment < cutCount; segment++) {
      if (subtourOfSegment[segment] !== smallestSubtour) continue;
      const first = intermediate.firstOf(segment);
      const last = cuts[segment]!;
      for (let position = first; position <= last; position++) {
        if (position === first + REACH && position <= last - REACH) position = last - REACH + 1;
        this.searchFrom(parent, position, first, last);
      }
    }
    return this.work;
  }

  /**
   * Tries the node's candidates, nearest first, until the added edge less the cut one costs more than the best move.
   */
  private searchFrom({ order, positions }: Individual, position: number, first: number, last: number): void {
    const { graph, intermediate } = this;
    const { mates } = intermediate;
    const { entries, stride } = this.candidates;
    const node = order[position]!;
    const next = order[mates[2 * position + 1]! >> 1]!;
    const previous = order[mates[2 * position]! >> 1]!;
    const toNext = graph.weight(node, next);
    const toPrevious = graph.directed ? -1 : graph.weight(node, previous);
    const longer = Math.max(toNext, toPrevious);
    this.work += 4;
    for (let at = node * stride; entries[at]! - this.cost < longer; at += 2) {
      const other = entries[at + 1]!;
      const otherPosition = positions[other]!;
      if (otherPosition >= first && otherPosition <= last) continue;
      if (intermediate.subtourOfSegment[intermediate.segmentOf(otherPosition)] === intermediate.smallestSubtour)
        continue;
      this.work += 8;
      for (let end = 2 * otherPosition; end <= 2 * otherPosition + (graph.directed ? 0 : 1); end++) {
        const beside = order[mates[end]! >> 1]!;
        const cut = graph.weight(beside, other);
        // A fixed edge is never cut.
        if (cut < 0) continue;
        const added = entries[at]! - cut;
        if (toNext >= 0) this.offer(added + graph.weight(beside, next) - toNext, 2 * position + 1, end);
        if (toPrevious >= 0) this.offer(added + graph.weight(beside, previous) - toPrevious, 2 * position, end);
      }
    }
  }

  private offer(cost: number, inside: number, outside: number): void {
    if (cost >= this.cost) return;
    this.cost = cost;
    this.inside = inside;
    this.outside = outside;
  }
}
