import { NONE } from "../../../problem/chains.js";
import type { Random } from "../../core/random.js";
import { NodeSet } from "../near/node-set.js";

const MOST_NEIGHBOURS = 4;

/**
 * Builds a child from the edges of two parents. It goes on to the parental neighbour that has the fewest neighbours
 * left, so as to strand few, and jumps to a random city only at a dead end.
 */
export class EdgeCrossover {
  /** Each city's unvisited neighbours in either parent. */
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

  cross(mother: Int32Array, father: Int32Array): Int32Array {
    this.counts.fill(0);
    this.unvisited.refill();
    this.addEdges(mother);
    this.addEdges(father);
    const child = new Int32Array(mother.length);
    for (let place = 0, next = NONE; place < child.length; place++) {
      const city = next === NONE ? this.unvisited.draw(this.random) : next;
      child[place] = city;
      next = this.leave(city);
    }
    return child;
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

  /** Strikes `city` from its neighbours' lists, and returns the one to visit next, or NONE. Ties are drawn by lot. */
  private leave(city: number): number {
    const { neighbours, counts } = this;
    this.unvisited.remove(city);
    let next = NONE;
    for (let i = 0, fewest = MOST_NEIGHBOURS, ties = 0; i < counts[city]!; i++) {
      const other = neighbours[MOST_NEIGHBOURS * city + i]!;
      const slot = this.slotOf(other, city);
      const left = --counts[other]!;
      neighbours[slot] = neighbours[MOST_NEIGHBOURS * other + left]!;
      if (left > fewest) continue;
      ties = left < fewest ? 1 : ties + 1;
      fewest = left;
      if (ties === 1 || this.random.below(ties) === 0) next = other;
    }
    return next;
  }

  private slotOf(city: number, neighbour: number): number {
    const first = MOST_NEIGHBOURS * city;
    for (let slot = first; slot < first + this.counts[city]!; slot++)
      if (this.neighbours[slot] === neighbour) return slot;
    return NONE;
  }
}
