/** The legs that a tree may use. Removal keeps a leg just past the end, so raising `count` again brings it back. */
export class Legs {
  count = 0;
  from: Int32Array;
  to: Int32Array;
  weights: Float64Array;
  /** 1 for a leg that the tree must hold. */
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

  /** The last leg takes its place. */
  remove(leg: number): void {
    const { from, to, weights, forced } = this;
    const last = --this.count;
    const lastFrom = from[last]!;
    const lastTo = to[last]!;
    const lastWeight = weights[last]!;
    const lastForced = forced[last]!;
    this.put(last, from[leg]!, to[leg]!, weights[leg]!, forced[leg]!);
    this.put(leg, lastFrom, lastTo, lastWeight, lastForced);
  }

  indexOf(from: number, to: number): number {
    let leg = this.count - 1;
    while (leg >= 0 && (this.from[leg] !== from || this.to[leg] !== to)) leg--;
    return leg;
  }

  private put(leg: number, from: number, to: number, weight: number, forced: number): void {
    this.from[leg] = from;
    this.to[leg] = to;
    this.weights[leg] = weight;
    this.forced[leg] = forced;
  }

  private grow(): void {
    const larger = new Legs(Math.ceil(1.5 * this.count) + 16);
    for (const column of ["from", "to", "weights", "forced"] as const) larger[column].set(this[column]);
    this.from = larger.from;
    this.to = larger.to;
    this.weights = larger.weights;
    this.forced = larger.forced;
  }
}

/** Takes a leg of the lightest spanning tree. */
export type LegSink = (from: number, to: number) => void;
