import { NONE } from "../../problem/chains.js";
import { keepPrecedences } from "../../problem/precedences.js";
import { identityOrder, inverseOf } from "../core/orders.js";
import { sortedIndicesOfFloats } from "../core/sorting.js";
import type { Tools } from "../core/tools.js";
import type { BestRoute } from "./best.js";
import { buildFounder } from "./founders.js";
import { Insertion } from "./insertion.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";
import { TIME_WARP } from "./segments.js";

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

  /**
   * The stops that it lacks, or has in a place that a precedence rules out, go where they add least. If that breaks a rule,
   * the optional stops are taken out, and those that fit are put back.
   */
  offer(wanted: Int32Array): void {
    const { route } = this;
    const { omissibleStops, worth } = route.prizes;
    const { order, loose } = this.arrange(wanted);
    route.load(order);
    this.reinsert(loose, MOST_LOOKS.given);
    if (omissibleStops.length > 0 && (route.excess > 0 || route.network.faultsIn(route.weight) > 0)) {
      if (this.best.improvements === 0) this.best.consider(route);
      const served = omissibleStops.filter((stop) => route.places[stop] !== NONE);
      route.remove(served, served.length);
      for (const stop of served.sort((one, other) => worth[other]! - worth[one]!)) {
        if (!this.tools.budget.stopped) this.insertion.insert(stop);
      }
    }
    this.keep();
  }

  /** The route last offered, with its late stops moved. */
  offerMended(): void {
    const { route } = this;
    const { network, path, segments } = route;
    if (route.excess === 0 || !network.hasWindows || this.tools.budget.stopped) return;
    const late: number[] = [];
    let [at, row] = [path[route.firstCut]!, route.sums.upTo(route.firstCut)];
    for (const stop of path.subarray(route.firstCut + 1, route.lastCut + 1)) {
      const longer = segments.scratch[row === segments.scratch[0] ? 1 : 0];
      segments.merge(longer, row, at, stop, segments.alone(stop));
      if (segments.table[longer + TIME_WARP]! > segments.table[row + TIME_WARP]!) late.push(stop);
      else [at, row] = [stop, longer];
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

  offerFounder(): void {
    const { route, tools } = this;
    if (route.network.size ** 2 <= MOST_LOOKS.mending && buildFounder(route, this.insertion, tools)) this.keep();
  }

  private keep(): void {
    this.best.consider(this.route);
    this.tools.budget.countEvaluation();
    if (this.route.score >= this.score) return;
    this.score = this.route.score;
    this.order = this.route.toOrder();
  }

  private reinsert(some: Int32Array, mostLooks: number): void {
    const { route } = this;
    const { partners, omissible } = route.prizes;
    // An optional shipment may not come back, so both of its stops go.
    const stops = Int32Array.from(
      new Set(
        [...some].flatMap((stop) => (omissible[stop] && partners[stop] !== NONE ? [stop, partners[stop]!] : stop)),
      ),
    );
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
