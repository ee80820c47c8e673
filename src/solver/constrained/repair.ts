import { NONE } from "../../problem/chains.js";
import type { Tools } from "../core/tools.js";
import type { Exchanges } from "./exchanges.js";
import type { Insertion } from "./insertion.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";

/** A child with more stops to insert anew is too unlike its parent to be better. */
const MOST_LOOSE = 40;

/** Mends a route that a bold change has left with pairs out of order, or with more stops than fit. */
export class Repair {
  private readonly stops: Int32Array;
  /** By stop: what serving it takes of the limits, apart from its legs, in weight. */
  private readonly burdens: Float64Array;

  constructor(
    private readonly route: Route,
    private readonly ordering: Ordering,
    private readonly insertion: Insertion,
    private readonly exchanges: Exchanges,
    private readonly tools: Omit<Tools, "graph">,
  ) {
    const { network, evaluator } = route;
    const { scales } = evaluator;
    this.stops = new Int32Array(network.size);
    this.burdens = network.services.map((service) => (network.hasClock ? scales.time * service : 0));
    network.problem.day?.stops.forEach(({ delivery, pickup }, stop) => {
      scales.loads.forEach((scale, measure) => {
        this.burdens[stop]! += scale * ((delivery[measure] ?? 0) + (pickup[measure] ?? 0));
      });
    });
  }

  /** Inserts anew each pair that is the wrong way round or half served. False if other precedences are broken. */
  mendPairs(): boolean {
    const { route, ordering, stops } = this;
    const { path, places, prizes } = route;
    let count = 0;
    for (let place = 1; place < route.end && !ordering.isEmpty; place++) {
      const stop = path[place]!;
      if (ordering.followsAnother(route, stop)) return false;
      const partner = prizes.partners[stop]!;
      if (partner === NONE) continue;
      if (places[partner] === NONE || places[partner]! < place === (prizes.leads[stop] === 1)) stops[count++] = stop;
    }
    if (count > MOST_LOOSE) return false;
    route.remove(stops, count);
    this.tools.random.shuffle(stops, count);
    for (let i = 0; i < count; i++) this.insertion.insert(stops[i]!);
    for (let i = 0; i < count; i++) this.exchanges.noteStop(stops[i]!);
    // Other precedences may have left a pair no place.
    return stops.subarray(0, count).every((stop) => prizes.omissible[stop] || places[stop] !== NONE);
  }

  /** Leaves out the stops that are worth least for what they take, until the route is within its limits. False if it left out none. */
  trim(): boolean {
    const { route, stops } = this;
    const { path, prizes } = route;
    const { end } = route;
    while (prizes.omissibleStops.length > 0 && route.excess > 0 && !this.tools.budget.stopped) {
      const place = this.poorestPlace();
      if (place === NONE) break;
      const [before, stop] = [path[place - 1]!, path[place]!];
      stops[0] = stop;
      stops[1] = prizes.partners[stop]!;
      route.remove(stops, stops[1] === NONE ? 1 : 2);
      this.exchanges.noteStop(before);
    }
    return route.end < end;
  }

  /** If a stop is late, only one that is served between the last wait and that stop can help. */
  private poorestPlace(): number {
    const { route, burdens } = this;
    const { network, path, legs, prizes, sums } = route;
    let [first, last] = [route.firstCut + 1, route.lastCut];
    if (network.hasWindows && sums.timeWarpUpTo(last) > 0) {
      for (last = first; sums.timeWarpUpTo(last) === 0; ) last++;
      for (first = last; first > route.firstCut + 1 && !sums.waitsAt(first); ) first--;
    }
    let [poorest, most] = [NONE, -Infinity];
    for (let place = first; place <= last; place++) {
      const stop = path[place]!;
      if (!prizes.omissible[stop]) continue;
      const before = path[place - 1]!;
      const saved = legs[before]! + legs[stop]! - network.weight(before, path[place + 1]!);
      const ratio = (saved + burdens[stop]!) / (prizes.worth[stop]! + Number.MIN_VALUE);
      if (ratio <= most) continue;
      poorest = place;
      most = ratio;
    }
    this.tools.budget.spend(3 * (last - first + 1));
    return poorest;
  }
}
