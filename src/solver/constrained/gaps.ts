import { NONE } from "../../problem/chains.js";
import { NEIGHBOURS, type Nearness } from "./nearness.js";
import type { Route } from "./route.js";

/** The places after which one stop might be inserted, in the route's order, each with the weight that it would add. */
export class Gaps {
  count = 0;
  /** The index of the one that adds least. */
  cheapest = 0;
  readonly places: Int32Array;
  readonly added: Float64Array;

  constructor(private readonly route: Route) {
    this.places = new Int32Array(route.network.size);
    this.added = new Float64Array(route.network.size);
  }

  listAll(stop: number, first: number, last: number): void {
    this.count = 0;
    for (let place = first; place <= last; place++) this.places[this.count++] = place;
    this.weigh(stop);
  }

  /** Beside the stop's neighbours, and where it last stood. */
  listNear(stop: number, first: number, last: number, { predecessors, successors }: Nearness): void {
    const { places, formerlyAfter } = this.route;
    this.count = 0;
    this.add(places[formerlyAfter[stop]!]!, first, last);
    for (let at = stop * NEIGHBOURS; at < (stop + 1) * NEIGHBOURS; at++) {
      if (predecessors[at] !== NONE) this.add(places[predecessors[at]!]!, first, last);
      if (successors[at] !== NONE) this.add(places[successors[at]!]! - 1, first, last);
    }
    this.weigh(stop);
  }

  private add(place: number, first: number, last: number): void {
    const { places, count } = this;
    if (place < first || place > last) return;
    let at = count;
    while (at > 0 && places[at - 1]! > place) at--;
    if (at > 0 && places[at - 1] === place) return;
    for (let moved = count; moved > at; moved--) places[moved] = places[moved - 1]!;
    places[at] = place;
    this.count++;
  }

  private weigh(stop: number): void {
    const { places, added, count } = this;
    const { network, path, legs } = this.route;
    let least = Infinity;
    for (let i = 0; i < count; i++) {
      const before = path[places[i]!]!;
      const weight = network.weight(before, stop) + network.weight(stop, path[places[i]! + 1]!) - legs[before]!;
      added[i] = weight;
      if (weight < least) {
        least = weight;
        this.cheapest = i;
      }
    }
  }
}
