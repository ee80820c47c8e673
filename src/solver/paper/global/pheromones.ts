const MOST = 1;

/** The population of PACO, kept as each node's neighbours in each tour. Pheromones are read off it, never stored. */
export class Pheromones {
  /** A node's row has two neighbours for each tour. */
  readonly neighbours: Int32Array;
  readonly rowLength: number;
  private oldest = 0;

  constructor(
    private readonly size: number,
    private readonly tourCount: number,
  ) {
    this.rowLength = 2 * tourCount;
    this.neighbours = new Int32Array(size * this.rowLength);
  }

  /** The pheromone on an edge that this many of the tours hold. */
  level(holders: number): number {
    const least = 1 / (this.size - 1);
    return least + ((MOST - least) * holders) / this.tourCount;
  }

  replaceOldest(order: Int32Array): void {
    const { neighbours, rowLength, oldest } = this;
    for (let place = 0, from = order[order.length - 1]!; place < order.length; from = order[place++]!) {
      const to = order[place]!;
      neighbours[from * rowLength + 2 * oldest] = to;
      neighbours[to * rowLength + 2 * oldest + 1] = from;
    }
    this.oldest = (oldest + 1) % this.tourCount;
  }
}
