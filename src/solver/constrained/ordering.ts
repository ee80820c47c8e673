import { NONE } from "../../problem/chains.js";
import { keepPrecedences, type Links, linkedTo, linksOf } from "../../problem/precedences.js";
import type { Problem } from "../../problem/problem.js";
import { identityOrder, inverseOf } from "../core/orders.js";
import type { Route } from "./route.js";

/** Dropping implied precedences takes a bit for each two stops. */
const LARGEST_TO_THIN = 10_000;

/** The precedences, and what they let a route do. */
export class Ordering {
  readonly earlier: Links;
  readonly later: Links;
  readonly isEmpty: boolean;
  private readonly waiting: Int32Array;
  private readonly seenIn: Float64Array;
  private searches = 0;

  constructor({ size, precedences, day }: Problem) {
    // A precedence implies nothing through a stop that may be left out.
    const pairs =
      precedences.length > 2 * size && size <= LARGEST_TO_THIN && day === undefined
        ? thinned(size, precedences)
        : precedences;
    this.earlier = linksOf(size, pairs, "earlier");
    this.later = linksOf(size, pairs, "later");
    this.isEmpty = pairs.length === 0;
    this.waiting = new Int32Array(size);
    this.seenIn = new Float64Array(size);
  }

  /** The first place of the route after which a stop that is out of it may go. */
  firstPlaceFor(route: Route, stop: number): number {
    return this.isEmpty ? route.firstCut : this.furthest(route, this.earlier, stop, 1, route.firstCut);
  }

  lastPlaceFor(route: Route, stop: number): number {
    return this.isEmpty ? route.lastCut : this.furthest(route, this.later, stop, -1, route.lastCut + 1) - 1;
  }

  /** Whether a stop at the places from `first` to `last` must follow one at those from `low` to `high`. */
  binds({ path, places }: Route, low: number, high: number, first: number, last: number): boolean {
    const { firsts, others } = this.earlier;
    for (let place = first; place <= last && !this.isEmpty; place++) {
      const stop = path[place]!;
      for (let at = firsts[stop]!; at < firsts[stop + 1]!; at++) {
        if (places[others[at]!]! >= low && places[others[at]!]! <= high) return true;
      }
    }
    return false;
  }

  /** Whether a stop that must follow this one, other than its partner, comes before it. */
  followsAnother({ places, prizes }: Route, stop: number): boolean {
    const { firsts, others } = this.later;
    for (let at = firsts[stop]!; at < firsts[stop + 1]!; at++) {
      const place = places[others[at]!]!;
      if (place !== NONE && place < places[stop]! && others[at] !== prizes.partners[stop]) return true;
    }
    return false;
  }

  /** Among the linked stops, the place that lies furthest in `direction`. It looks through those that must return. */
  private furthest(
    { places, prizes }: Route,
    { firsts, others }: Links,
    stop: number,
    direction: number,
    least: number,
  ) {
    const { waiting, seenIn } = this;
    const search = ++this.searches;
    let furthest = least;
    waiting[0] = stop;
    for (let count = 1; count > 0; ) {
      const from = waiting[--count]!;
      for (let at = firsts[from]!; at < firsts[from + 1]!; at++) {
        const other = others[at]!;
        if (places[other] === NONE) {
          if (seenIn[other] !== search && !prizes.omissible[other]) waiting[count++] = other;
          seenIn[other] = search;
        } else if (direction * places[other]! > direction * furthest) {
          furthest = places[other]!;
        }
      }
    }
    return furthest;
  }
}

/** Without the pairs that others imply. A SOP file lists them all. */
function thinned(size: number, pairs: Int32Array): Int32Array {
  const earlier = linksOf(size, pairs, "earlier");
  const { order } = keepPrecedences(earlier, identityOrder(size));
  const ranks = inverseOf(order);
  const words = (size + 31) >> 5;
  // For each rank, a bit for every rank that must come before it.
  const implied = new Int32Array(size * words);
  const kept: number[] = [];
  order.forEach((stop, rank) => {
    const own = implied.subarray(rank * words, (rank + 1) * words);
    const latestFirst = linkedTo(earlier, stop)
      .map((other) => ranks[other]!)
      .sort()
      .reverse();
    for (const before of latestFirst) {
      if (own[before >> 5]! & (1 << before)) continue;
      kept.push(order[before]!, stop);
      for (let word = 0; word < words; word++) own[word]! |= implied[before * words + word]!;
      own[before >> 5]! |= 1 << before;
    }
  });
  return Int32Array.from(kept);
}
