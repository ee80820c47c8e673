import { NONE } from "../../problem/chains.js";
import type { Tools } from "../core/tools.js";
import type { Ordering } from "./ordering.js";
import { type Route, splice } from "./route.js";
import { Shortlist } from "./shortlist.js";

/** Where segments give only a bound, this many of the likeliest places are driven. */
const PLACES_TO_CONFIRM = 5;

/**
 * Puts a stop, or a pair, where it raises the route's score least. Each place is priced in constant time. A stop that may
 * be left out goes only where it breaks no rule.
 */
export class Insertion {
  private readonly shortlist = new Shortlist(PLACES_TO_CONFIRM);
  private readonly path: Int32Array;
  /** By place, for the second stop of a pair: the weight that it adds there, and the least from there on. */
  private readonly added: Float64Array;
  private readonly leastAdded: Float64Array;
  private stop = 0;
  private partner = NONE;
  private isOptional = false;
  private blink = 0;

  constructor(
    private readonly route: Route,
    private readonly ordering: Ordering,
    private readonly tools: Omit<Tools, "graph">,
  ) {
    const { size } = route.network;
    this.path = new Int32Array(size);
    this.added = new Float64Array(size);
    this.leastAdded = new Float64Array(size);
  }

  /**
   * It overlooks each better place with the chance `blink`, so that the same stops do not always go back alike. An optional
   * stop must be worth its detour, unless it `isForced`.
   */
  insert(stop: number, blink = 0, isForced = false): void {
    const { route, shortlist } = this;
    const { partners, leads, omissible, worth } = route.prizes;
    if (route.places[stop] !== NONE) return;
    const partner = partners[stop]!;
    const isPair = partner !== NONE && route.places[partner] === NONE;
    [this.stop, this.partner] = !isPair ? [stop, NONE] : leads[stop] ? [stop, partner] : [partner, stop];
    this.isOptional = omissible[stop]!;
    this.blink = blink;
    const prize = isForced ? Infinity : worth[stop]! + (isPair ? worth[partner]! : 0);
    // Scores leave out the weight that the route has now.
    const ceiling = this.isOptional ? route.sideScore + prize : Infinity;
    shortlist.clear(route.evaluator.isExact ? 1 : PLACES_TO_CONFIRM, ceiling);
    if (isPair) this.scanPairs();
    else this.scanPlaces();
    const best = route.evaluator.isExact ? 0 : this.confirmed(ceiling);
    if (best < shortlist.length)
      route.insert(this.stop, shortlist.firsts[best]!, this.partner, shortlist.seconds[best]!);
  }

  private addedBy(stop: number, place: number, last = stop): number {
    const { network, path, weightTo } = this.route;
    const before = path[place]!;
    const after = path[place + 1]!;
    return network.weight(before, stop) + network.weight(last, after) - (weightTo[after]! - weightTo[before]!);
  }

  private scanPlaces(): void {
    const { route, ordering, stop, shortlist } = this;
    const { segments, path, sideScore } = route;
    const [first, last] = [ordering.firstPlaceFor(route, stop), ordering.lastPlaceFor(route, stop)];
    for (let place = first; place <= last; place++) {
      const added = this.addedBy(stop, place);
      // One more stop hardly ever lowers the side score.
      if (added + sideScore < shortlist.cutoff)
        this.offer(added, segments.upTo(path[place]!), path[place]!, stop, place, place);
    }
    this.tools.budget.spend(4 * Math.max(1, last - first + 1));
  }

  private scanPairs(): void {
    const { route, ordering, stop, partner, added, leastAdded } = this;
    const [first, last] = [ordering.firstPlaceFor(route, stop), ordering.lastPlaceFor(route, stop)];
    const [soonest, latest] = [ordering.firstPlaceFor(route, partner), ordering.lastPlaceFor(route, partner)];
    leastAdded[latest + 1] = Infinity;
    for (let place = latest; place >= first; place--) {
      added[place] = place < soonest ? Infinity : this.addedBy(partner, place);
      leastAdded[place] = Math.min(added[place]!, leastAdded[place + 1]!);
    }
    // The likeliest place for the first stop goes first, so that its score rules out most others.
    let [likeliest, least] = [first, Infinity];
    const upTo = Math.min(last, latest);
    for (let place = first; place <= upTo; place++) {
      const bound = this.addedBy(stop, place) + leastAdded[place + 1]!;
      if (bound < least) [likeliest, least] = [place, bound];
    }
    if (likeliest <= upTo) this.scanPartner(likeliest, soonest, latest);
    for (let place = first; place <= upTo; place++) if (place !== likeliest) this.scanPartner(place, soonest, latest);
    this.tools.budget.spend(10 * Math.max(1, latest - first + 1));
  }

  /** With the pair's first stop after `place`, tries its second at each later place. */
  private scanPartner(place: number, soonest: number, latest: number): void {
    const { route, stop, partner, shortlist, added, leastAdded } = this;
    const { segments, evaluator, network, path, sideScore } = route;
    const together = place < soonest ? Infinity : this.addedBy(stop, place, partner) + network.weight(stop, partner);
    const first = this.addedBy(stop, place);
    if (Math.min(together, first + leastAdded[place + 1]!) + sideScore >= shortlist.cutoff) return;
    const row = segments.scratch[1];
    if (!segments.areUnused) segments.merge(row, segments.upTo(path[place]!), path[place]!, stop, segments.alone(stop));
    if (together + sideScore < shortlist.cutoff) this.offer(together, row, stop, partner, place, place);
    let next = place + 1;
    for (
      let at = stop;
      next <= latest && first + leastAdded[next]! + sideScore < shortlist.cutoff;
      at = path[next++]!
    ) {
      const node = path[next]!;
      if (!segments.areUnused) {
        segments.merge(row, row, at, node, segments.alone(node));
        if (
          first + leastAdded[next]! + evaluator.estimate(row) >= shortlist.cutoff ||
          (this.isOptional && evaluator.excess > 0)
        )
          break;
      }
      if (first + added[next]! + sideScore < shortlist.cutoff)
        this.offer(first + added[next]!, row, node, partner, place, next);
    }
    this.tools.budget.spend(3 * (next - place));
  }

  /** Scores the route that is the segment `before`, which ends at the node `at`, then `last`, then all after `second`. */
  private offer(added: number, before: number, at: number, last: number, first: number, second: number): void {
    const { route, shortlist } = this;
    const { segments, evaluator } = route;
    if (this.isOptional && added > route.network.fault / 2) return;
    let side = 0;
    if (!segments.areUnused) {
      const next = route.path[second + 1]!;
      const row = segments.scratch[0];
      segments.merge(row, before, at, last, segments.alone(last));
      segments.merge(row, row, last, next, segments.from(next));
      side = Math.max(route.sideScore, evaluator.estimate(row));
      if (this.isOptional && evaluator.excess > 0) return;
    }
    if (added + side >= shortlist.cutoff) return;
    if (shortlist.length === 0 || this.tools.random.fraction() >= this.blink)
      shortlist.add(added + side, added, first, second);
  }

  /** Drives the shortlisted routes, and returns the index of the best, or the list's length if none will do. */
  private confirmed(ceiling: number): number {
    const { route, shortlist, path, stop, partner } = this;
    const { segments, evaluator } = route;
    const row = segments.scratch[0];
    let [best, least] = [shortlist.length, ceiling];
    for (let index = 0; index < shortlist.length && shortlist.scores[index]! < least; index++) {
      const [first, second] = [shortlist.firsts[index]!, shortlist.seconds[index]!];
      path.set(route.path);
      const end = splice(path, route.end, stop, first, partner, second);
      const rejoin = partner === NONE ? first + 2 : second + 3;
      for (let place = first + 1; place <= rejoin; place++) {
        const [at, node] = [path[place - 1]!, path[place]!];
        segments.merge(
          row,
          place === first + 1 ? segments.upTo(at) : row,
          at,
          node,
          place === rejoin ? segments.from(node) : segments.alone(node),
        );
      }
      const score = shortlist.weights[index]! + evaluator.confirm(row, path, end);
      if (score < least && !(this.isOptional && evaluator.excess > 0)) [best, least] = [index, score];
    }
    return best;
  }
}
