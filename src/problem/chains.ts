export const NONE = -1;

/** Disjoint paths, built up one edge at a time. An edge that would make a branch or a cycle is refused. */
export class Chains {
  /** Two neighbours for each node. If directed, its successor and then its predecessor. */
  private readonly links: Int32Array;
  /** For a node at the end of a path, the other end. */
  private readonly farEnd: Int32Array;
  private joins = 0;

  constructor(
    readonly size: number,
    readonly directed: boolean,
  ) {
    this.links = new Int32Array(2 * size).fill(NONE);
    this.farEnd = new Int32Array(size);
    for (let node = 0; node < size; node++) this.farEnd[node] = node;
  }

  get pathCount(): number {
    return this.size - this.joins;
  }

  clone(): Chains {
    const copy = new Chains(this.size, this.directed);
    copy.links.set(this.links);
    copy.farEnd.set(this.farEnd);
    copy.joins = this.joins;
    return copy;
  }

  has(from: number, to: number): boolean {
    return this.links[2 * from] === to || (!this.directed && this.links[2 * from + 1] === to);
  }

  canLeave(node: number): boolean {
    return this.links[this.directed ? 2 * node : 2 * node + 1] === NONE;
  }

  canEnter(node: number): boolean {
    return this.links[2 * node + 1] === NONE;
  }

  /** Meaningful only if the paths are directed. */
  successorOf(node: number): number {
    return this.links[2 * node]!;
  }

  /** The other end of the path that ends at `node`. */
  farEndOf(node: number): number {
    return this.farEnd[node]!;
  }

  /** Whether the leg would neither branch nor close a path. */
  canJoin(from: number, to: number): boolean {
    return from !== to && this.canLeave(from) && this.canEnter(to) && this.farEnd[from] !== to;
  }

  /** Adds the edge. Returns false, and changes nothing, if it would make a branch or a cycle. */
  join(from: number, to: number): boolean {
    const { links, farEnd } = this;
    if (!this.canJoin(from, to)) return false;
    links[links[2 * from] === NONE ? 2 * from : 2 * from + 1] = to;
    links[this.directed || links[2 * to] !== NONE ? 2 * to + 1 : 2 * to] = from;
    const first = farEnd[from]!;
    const last = farEnd[to]!;
    farEnd[first] = last;
    farEnd[last] = first;
    this.joins++;
    return true;
  }

  /**
   * Rearranges the cycle `order` so that each path's nodes are consecutive. A cycle that already holds every path comes
   * back as the same cycle.
   */
  arrange(order: Int32Array): Int32Array {
    if (this.joins === 0) return order;
    const { size, links } = this;
    const arranged = new Int32Array(size);
    const placed = new Uint8Array(size);
    // Start between two paths. A start inside one would reach its last node first, and reverse it.
    let offset = 0;
    while (offset < size - 1 && this.has(order[(offset + size - 1) % size]!, order[offset]!)) offset++;
    for (let i = 0, count = 0; i < size; i++) {
      let node = order[(offset + i) % size]!;
      if (placed[node] === 1 || !this.canEnter(node)) continue;
      for (let previous = NONE; node !== NONE; ) {
        arranged[count++] = node;
        placed[node] = 1;
        const next = this.directed || links[2 * node] !== previous ? links[2 * node]! : links[2 * node + 1]!;
        previous = node;
        node = next;
      }
    }
    return arranged;
  }
}
