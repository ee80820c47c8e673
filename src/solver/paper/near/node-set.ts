import { identityOrder } from "../../core/orders.js";
import type { Random } from "../../core/random.js";

/** The nodes below `fullSize` that have not been removed. Every operation takes constant time. */
export class NodeSet {
  /** The first `size` are in the set. */
  readonly members: Int32Array;
  size: number;
  private readonly places: Int32Array;

  /** `has` may be asked about any node below `nodeCount`. */
  constructor(
    private readonly fullSize: number,
    nodeCount = fullSize,
  ) {
    this.members = identityOrder(nodeCount);
    this.places = identityOrder(nodeCount);
    this.size = fullSize;
  }

  has(node: number): boolean {
    return this.places[node]! < this.size;
  }

  remove(node: number): void {
    const { members, places } = this;
    const place = places[node]!;
    const last = members[--this.size]!;
    members[place] = last;
    places[last] = place;
    members[this.size] = node;
    places[node] = this.size;
  }

  draw(random: Random): number {
    return this.members[random.below(this.size)]!;
  }

  refill(): void {
    this.size = this.fullSize;
  }
}
