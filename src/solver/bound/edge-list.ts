/** The edges that a tree may use. Removal keeps an edge just past the end, so raising `count` again brings it back. */
export class EdgeList {
  count = 0;
  from: Int32Array;
  to: Int32Array;
  weights: Float64Array;
  /** 1 for an edge that the tree must hold. */
  forced: Uint8Array;

  constructor(capacity: number) {
    this.from = new Int32Array(capacity);
    this.to = new Int32Array(capacity);
    this.weights = new Float64Array(capacity);
    this.forced = new Uint8Array(capacity);
  }

  add(from: number, to: number, weight: number, isForced: boolean): void {
    if (this.count === this.from.length) this.grow();
    this.put(this.count++, from, to, weight, isForced ? 1 : 0);
  }

  /** The last edge takes its place. */
  remove(edge: number): void {
    const { from, to, weights, forced } = this;
    const last = --this.count;
    const lastFrom = from[last]!;
    const lastTo = to[last]!;
    const lastWeight = weights[last]!;
    const lastForced = forced[last]!;
    this.put(last, from[edge]!, to[edge]!, weights[edge]!, forced[edge]!);
    this.put(edge, lastFrom, lastTo, lastWeight, lastForced);
  }

  indexOf(from: number, to: number): number {
    let edge = this.count - 1;
    while (edge >= 0 && (this.from[edge] !== from || this.to[edge] !== to)) edge--;
    return edge;
  }

  private put(edge: number, from: number, to: number, weight: number, forced: number): void {
    this.from[edge] = from;
    this.to[edge] = to;
    this.weights[edge] = weight;
    this.forced[edge] = forced;
  }

  private grow(): void {
    const larger = new EdgeList(Math.ceil(1.5 * this.count) + 16);
    for (const column of ["from", "to", "weights", "forced"] as const) larger[column].set(this[column]);
    this.from = larger.from;
    this.to = larger.to;
    this.weights = larger.weights;
    this.forced = larger.forced;
  }
}

/** Takes an edge of the lightest spanning tree. */
export type EdgeSink = (from: number, to: number) => void;
