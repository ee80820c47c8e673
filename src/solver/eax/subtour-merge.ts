import { NONE } from "../../problem/chains.js";
import type { CandidateList } from "../candidates/candidate-list.js";
import type { Graph } from "../graph/graph.js";
import type { Individual } from "./individual.js";
import type { IntermediateSolution } from "./intermediate-solution.js";

/** A long ring is searched for a way out only this far from each of its cuts. */
const REACH = 25;

/** The cheapest exchange of two edges that joins a patchwork's smallest ring to another. */
export class SubtourMerge {
  /** What it adds. The ceiling, if none was found. */
  cost = 0;
  /** The two ends that it joins. `inside` is NONE if none was found. */
  inside = NONE;
  outside = NONE;
  private work = 0;

  constructor(
    private readonly graph: Graph,
    private readonly candidates: CandidateList,
    private readonly patchwork: IntermediateSolution,
  ) {}

  apply(): void {
    const { patchwork, inside, outside } = this;
    patchwork.cutAt(inside);
    patchwork.cutAt(outside);
    patchwork.join(patchwork.mates[inside]!, patchwork.mates[outside]!);
    patchwork.join(inside, outside);
  }

  /** Among those that cost less than `ceiling`. `parent` is the tour that was cut. Returns the work done. */
  find(parent: Individual, ceiling: number): number {
    const { patchwork } = this;
    const { cuts, cutCount, ringOfSegment, smallestRing } = patchwork;
    this.cost = Math.min(ceiling, 2 ** 30) | 0;
    this.inside = NONE;
    this.work = 2 * cutCount;
    for (let segment = 0; segment < cutCount; segment++) {
      if (ringOfSegment[segment] !== smallestRing) continue;
      const first = patchwork.firstOf(segment);
      const last = cuts[segment]!;
      for (let position = first; position <= last; position++) {
        if (position === first + REACH && position <= last - REACH) position = last - REACH + 1;
        this.searchFrom(parent, position, first, last);
      }
    }
    return this.work;
  }

  /** Tries each exchange whose new edge at this node costs less than the edge it cuts there, and the best so far. */
  private searchFrom({ order, positions }: Individual, position: number, first: number, last: number): void {
    const { graph, patchwork } = this;
    const { mates } = patchwork;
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
      if (patchwork.ringOfSegment[patchwork.segmentOf(otherPosition)] === patchwork.smallestRing) continue;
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
