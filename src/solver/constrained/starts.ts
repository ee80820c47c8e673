import { keepPrecedences } from "../../problem/precedences.js";
import { identityOrder, inverseOf } from "../core/orders.js";
import { sortedIndicesOfFloats } from "../core/sorting.js";
import type { Tools } from "../core/tools.js";
import type { BestRoute } from "./best.js";
import { Insertion } from "./insertion.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";

/** Inserting takes time in proportion to the route, so it is left to the search where it would take more looks. */
const MOST_LOOKS = { given: 20_000_000, mending: 1_000_000 };

/** Turns orders that may break any rule into routes to search from, and keeps the one with the lowest score. */
export class Starts {
  order: Int32Array = new Int32Array(0);
  private score = Infinity;
  private readonly insertion: Insertion;

  constructor(
    private readonly route: Route,
    private readonly ordering: Ordering,
    private readonly best: BestRoute,
    private readonly tools: Omit<Tools, "graph">,
  ) {
    this.insertion = new Insertion(route, ordering, tools);
  }

  /** The stops that it lacks, or has in a place that a precedence rules out, go where they add least. */
  offer(wanted: Int32Array): void {
    const { order, loose } = this.arrange(wanted);
    this.route.load(order);
    this.reinsert(loose, MOST_LOOKS.given);
    this.keep();
  }

  /** The route last offered, with its late stops moved. */
  offerMended(): void {
    const { route } = this;
    if (!route.isLate || this.tools.budget.stopped) return;
    const { network, path } = route;
    const late: number[] = [];
    let at = path[route.firstCut]!;
    let clock = route.departures[at]!;
    for (const stop of path.subarray(route.firstCut + 1, route.lastCut + 1)) {
      const arrival = clock + network.time(at, stop);
      if (arrival > network.closes[stop]!) {
        late.push(stop);
      } else {
        clock = route.departureFrom(stop, arrival);
        at = stop;
      }
    }
    this.reinsert(Int32Array.from(late), MOST_LOOKS.mending);
    this.keep();
  }

  /** Where windows are narrow, that is nearly the only order. Stops that close together keep the order given. */
  offerByClosing(order: Int32Array): void {
    const { closes, hasWindows, head } = this.route.network;
    if (!hasWindows || this.tools.budget.stopped) return;
    // A round trip is read from its start, wherever that stands.
    const closings = new Float64Array(order).map((stop) => (stop === head[0] ? -Infinity : closes[stop]!));
    this.offer(sortedIndicesOfFloats(closings, this.tools.budget).map((place) => order[place]!));
    this.offerMended();
  }

  private keep(): void {
    this.best.consider(this.route);
    this.tools.budget.countEvaluation();
    if (this.route.score >= this.score) return;
    this.score = this.route.score;
    this.order = this.route.toOrder();
  }

  private reinsert(stops: Int32Array, mostLooks: number): void {
    const { route } = this;
    if (stops.length === 0 || stops.length * route.network.size > mostLooks) return;
    route.save();
    route.remove(stops, stops.length);
    let count = 0;
    while (count < stops.length && !this.tools.budget.stopped) this.insertion.insert(stops[count++]!);
    if (count < stops.length) route.restore();
  }

  private arrange(wanted: Int32Array): { order: Int32Array; loose: Int32Array } {
    const { head, tail, problem } = this.route.network;
    const isGiven = new Uint8Array(problem.size);
    const isFixed = new Uint8Array(problem.size);
    for (const stop of wanted) isGiven[stop] = 1;
    for (const stop of [...head, ...tail]) isFixed[stop] = 1;
    // A round trip may be listed from any stop.
    const turn = problem.open ? 0 : Math.max(0, wanted.indexOf(head[0]!));
    const missing = identityOrder(problem.size).filter((stop) => isGiven[stop] === 0);
    const free = joined(wanted.subarray(turn), wanted.subarray(0, turn), missing).filter((stop) => !isFixed[stop]);
    const { order } = keepPrecedences(this.ordering.earlier, joined(head, free, tail));
    const places = inverseOf(order);
    let reached = 0;
    const loose = free.filter((stop) => {
      if (isGiven[stop] === 0 || places[stop]! < reached) return true;
      reached = places[stop]!;
      return false;
    });
    return { order, loose };
  }
}

function joined(...parts: ArrayLike<number>[]): Int32Array {
  const whole = new Int32Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
