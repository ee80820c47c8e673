import { NONE } from "../../../problem/chains.js";
import type { Random } from "../../core/random.js";
import { NodeSet } from "../near/node-set.js";

const MOST_NEIGHBOURS = 4;

/**
 * Edge recombination, the paper's edge crossover. From each node, the offspring goes on to the neighbour in either
 * parent that has the fewest unvisited neighbours left. Only at a dead end does it jump to a random node.
 */
export class EdgeCrossover {
  /** Each node's unvisited neighbours in either parent. */
  private readonly neighbours: Int32Array;
  private readonly counts: Uint8Array;
  private readonly unvisited: NodeSet;

  constructor(
    size: number,
    private readonly random: Random,
  ) {
    this.neighbours = new Int32Array(MOST_NEIGHBOURS * size);
    this.counts = new Uint8Array(size);
    this.unvisited = new NodeSet(size);
  }

  cross(parentA: Int32Array, parentB: Int32Array): Int32Array {
    this.counts.fill(0);
    this.unvisited.refill();
    this.addEdges(parentA);
    this.addEdges(parentB);
    const offspring = new Int32Array(parentA.length);
    for (let place = 0, next = NONE; place < offspring.length; place++) {
      const node = next === NONE ? this.unvisited.draw(this.random) : next;
      offspring[place] = node;
      next = this.leave(node);
    }
    return offspring;
  }

  private addEdges(parent: Int32Array): void {
    const { neighbours, counts } = this;
    for (let place = 0, from = parent[parent.length - 1]!; place < parent.length; from = parent[place++]!) {
      const to = parent[place]!;
      if (this.slotOf(from, to) !== NONE) continue;
      neighbours[MOST_NEIGHBOURS * from + counts[from]!++] = to;
      neighbours[MOST_NEIGHBOURS * to + counts[to]!++] = from;
    }
  }

  /**
   * Removes `node` from its neighbours' lists, and returns the one to visit next, or NONE. Ties are broken at random.
   */
  private leave(node: number): number {
    const { neighbours, counts } = this;
    this.unvisited.remove(node);
    let next = NONE;
    for (let i = 0, fewest = MOST_NEIGHBOURS, ties = 0; i < counts[node]!; i++) {
      const other = neighbours[MOST_NEIGHBOURS * node + i]!;
      const slot = this.slotOf(other, node);
      const left = --counts[other]!;
      neighbours[slot] = neighbours[MOST_NEIGHBOURS * other + left]!;
      if (left > fewest) continue;
      ties = left < fewest ? 1 : ties + 1;
      fewest = left;
      if (ties === 1 || this.random.below(ties) === 0) next = other;
    }
    return next;
  }

  private slotOf(node: number, neighbour: number): number {
    const first = MOST_NEIGHBOURS * node;
    for (let slot = first; slot < first + this.counts[node]!; slot++)
      if (this.neighbours[slot] === neighbour) return slot;
    return NONE;
  }
}
