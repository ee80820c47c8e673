import { NONE } from "../../problem/chains.js";
import type { Tools } from "../core/tools.js";
import { Gaps } from "./gaps.js";
import type { Nearness } from "./nearness.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";
import { Shortlist } from "./shortlist.js";
import { Trial } from "./trial.js";

/** Where segments give only a bound, this many of the likeliest places are driven. */
const PLACES_TO_CONFIRM = 5;
/** With shortcuts, every place is still tried now and then, and where a stop has fewer near places than this. */
const FULL_SCAN_SHARE = 0.02;
const FEWEST_NEAR_GAPS = 3;
/** Up to this many places, trying all costs no more than finding the near ones. */
const SHORT_ROUTE = 30;

/** How a search that has begun inserts. Without them, every place is tried, and the best is taken. */
export interface Shortcuts {
  readonly nearness: Nearness;
  /** The chance of overlooking a better place, so that the same stops do not always go back alike. */
  readonly blink: number;
}

/** Puts a stop, or a pair, where it raises the route's score least. Each place is priced in constant time. */
export class Insertion {
  /** Whether a stop that may be left out can go where it takes the route over a limit. */
  mayOverfill = false;
  private readonly shortlist = new Shortlist(PLACES_TO_CONFIRM);
  private readonly gaps: Gaps;
  private readonly partnerGaps: Gaps;
  /** For each of `partnerGaps`, the least weight that it or a later one adds. */
  private readonly leastAdded: Float64Array;
  /** For each of `gaps`, the index of the first of `partnerGaps` that lies beyond it. */
  private readonly beyond: Int32Array;
  private readonly trial: Trial;
  private stop = 0;
  private partner = NONE;
  private isOptional = false;
  private sideScore = 0;
  /** Of the best insertion so far. A forbidden leg makes it Infinity. */
  private bestExcess = 0;

  constructor(
    private readonly route: Route,
    private readonly ordering: Ordering,
    private readonly tools: Omit<Tools, "graph">,
    private readonly shortcuts?: Shortcuts,
  ) {
    this.gaps = new Gaps(route);
    this.partnerGaps = new Gaps(route);
    this.leastAdded = new Float64Array(route.network.size + 1);
    this.beyond = new Int32Array(route.network.size);
    this.trial = new Trial(route, tools.budget);
  }

  /** An optional stop goes in only if `share` of its worth pays for the detour. A share of Infinity forces it in. */
  insert(stop: number, share = 1): void {
    const { route, shortlist, shortcuts } = this;
    const { partners, leads, omissible, worth } = route.prizes;
    if (route.places[stop] !== NONE) return;
    const partner = partners[stop]!;
    const isPair = partner !== NONE && route.places[partner] === NONE;
    this.stop = isPair && !leads[stop] ? partner : stop;
    this.partner = !isPair ? NONE : leads[stop] ? partner : stop;
    this.isOptional = omissible[stop]!;
    this.sideScore = route.sideScore;
    const prize = worth[stop]! + (isPair ? worth[partner]! : 0);
    // Scores leave out the weight that the route has now.
    const ceiling = this.isOptional ? this.sideScore + (share === Infinity ? Infinity : share * prize) : Infinity;
    shortlist.clear(route.evaluator.isExact ? 1 : PLACES_TO_CONFIRM, ceiling);
    const { random } = this.tools;
    const triesAll = shortcuts === undefined || route.end <= SHORT_ROUTE || random.fraction() < FULL_SCAN_SHARE;
    const nearness = triesAll ? undefined : shortcuts.nearness;
    this.scan(nearness);
    const mayDoBetter = shortlist.length === 0 || (!this.isOptional && this.bestExcess > route.excess);
    if (nearness !== undefined && ceiling === Infinity && mayDoBetter) this.scan(undefined);
    const best = route.evaluator.isExact ? 0 : this.confirmed(ceiling);
    if (best >= shortlist.length) return;
    if (isPair) route.insert(this.partner, shortlist.seconds[best]!);
    route.insert(this.stop, shortlist.firsts[best]!);
  }

  private scan(nearness: Nearness | undefined): void {
    const { gaps, stop, partner } = this;
    this.list(gaps, stop, nearness);
    if (gaps.count === 0) return;
    if (partner !== NONE) this.list(this.partnerGaps, partner, nearness);
    // The likeliest place goes first, so that its score rules out most others.
    const likeliest = partner === NONE ? gaps.cheapest : this.pairGaps();
    for (let turn = -1; turn < gaps.count; turn++) {
      if (turn === likeliest) continue;
      if (partner === NONE) this.tryAlone(turn < 0 ? likeliest : turn);
      else this.tryWithPartner(turn < 0 ? likeliest : turn);
    }
  }

  private list(gaps: Gaps, stop: number, nearness: Nearness | undefined): void {
    const { route, ordering } = this;
    const first = ordering.firstPlaceFor(route, stop);
    const last = ordering.lastPlaceFor(route, stop);
    if (nearness !== undefined) gaps.listNear(stop, first, last, nearness);
    if (nearness === undefined || (gaps.count < FEWEST_NEAR_GAPS && !this.isOptional)) gaps.listAll(stop, first, last);
    this.tools.budget.spend(4 * gaps.count + 20);
  }

  /** A lower bound on the score with `stop` after `place`, from the windows of its two neighbours. */
  private leastSideScore(stop: number, place: number): number {
    const { network, path, evaluator } = this.route;
    if (!network.hasWindows) return this.sideScore;
    const { opens, closes } = network;
    const lateness = Math.max(0, opens[path[place]!]! - closes[stop]!, opens[stop]! - closes[path[place + 1]!]!);
    return this.sideScore + evaluator.penalty * evaluator.scales.time * lateness;
  }

  private tryAlone(index: number): void {
    const { route, gaps, stop, shortlist } = this;
    const place = gaps.places[index]!;
    const added = gaps.added[index]!;
    // One more stop hardly ever lowers the side score.
    if (added + this.sideScore < shortlist.cutoff && added + this.leastSideScore(stop, place) < shortlist.cutoff)
      this.offer(added, route.sums.upTo(place), route.path[place]!, stop, place, place);
  }

  /** Fills `leastAdded` and `beyond`, and returns the index of the first stop's gap in the pair that adds least. */
  private pairGaps(): number {
    const { gaps, partnerGaps, leastAdded, beyond } = this;
    leastAdded[partnerGaps.count] = Infinity;
    for (let i = partnerGaps.count - 1; i >= 0; i--)
      leastAdded[i] = Math.min(partnerGaps.added[i]!, leastAdded[i + 1]!);
    let likeliest = 0;
    let least = Infinity;
    for (let i = 0, next = 0; i < gaps.count; i++) {
      while (next < partnerGaps.count && partnerGaps.places[next]! <= gaps.places[i]!) next++;
      beyond[i] = next;
      if (gaps.added[i]! + leastAdded[next]! >= least) continue;
      least = gaps.added[i]! + leastAdded[next]!;
      likeliest = i;
    }
    return likeliest;
  }

  /** With the pair's first stop in one gap, tries its second right after it, and in each later gap. */
  private tryWithPartner(index: number): void {
    const { route, stop, partner, shortlist, gaps, partnerGaps, leastAdded } = this;
    const { segments, evaluator, network, path } = route;
    const place = gaps.places[index]!;
    const first = gaps.added[index]!;
    let next = this.beyond[index]!;
    const after = path[place + 1]!;
    const together =
      next > 0 && partnerGaps.places[next - 1] === place
        ? first - network.weight(stop, after) + network.weight(stop, partner) + network.weight(partner, after)
        : Infinity;
    const least = Math.min(together, first + leastAdded[next]!);
    if (least + this.sideScore >= shortlist.cutoff || least + this.leastSideScore(stop, place) >= shortlist.cutoff)
      return;
    const row = segments.scratch[1];
    if (!segments.areUnused) segments.merge(row, route.sums.upTo(place), path[place]!, stop, segments.alone(stop));
    if (together + this.sideScore < shortlist.cutoff) this.offer(together, row, stop, partner, place, place);
    let reached = place;
    for (; first + leastAdded[next]! + this.sideScore < shortlist.cutoff; next++) {
      const second = partnerGaps.places[next]!;
      const added = first + partnerGaps.added[next]!;
      if (added + this.leastSideScore(partner, second) >= shortlist.cutoff) continue;
      if (!segments.areUnused) {
        for (; reached < second; reached++)
          segments.merge(
            row,
            row,
            reached === place ? stop : path[reached]!,
            path[reached + 1]!,
            segments.alone(path[reached + 1]!),
          );
        if (first + leastAdded[next]! + evaluator.estimate(row) >= shortlist.cutoff || this.isOverfull) break;
      }
      this.offer(added, row, path[second]!, partner, place, second);
    }
    this.tools.budget.spend(3 * (reached - place) + next - this.beyond[index]!);
  }

  /** Of the route that was evaluated last. */
  private get isOverfull(): boolean {
    return this.isOptional && !this.mayOverfill && this.route.evaluator.excess > 0;
  }

  /** Scores the route that is the segment `before`, which ends at the node `at`, then `last`, then all after `second`. */
  private offer(added: number, before: number, at: number, last: number, first: number, second: number): void {
    const { route, shortlist, shortcuts } = this;
    const { segments, evaluator } = route;
    if (this.isOptional && added > route.network.fault / 2) return;
    let side = 0;
    if (!segments.areUnused) {
      const row = segments.scratch[0];
      segments.merge(row, before, at, last, segments.alone(last));
      segments.merge(row, row, last, route.path[second + 1]!, route.sums.from(second + 1));
      side = Math.max(this.sideScore, evaluator.estimate(row));
      // Other stops will be left out for it. Only a window makes it matter where it overfills.
      if (this.mayOverfill && !route.network.hasWindows) side = this.sideScore;
      if (this.isOverfull) return;
    }
    if (added + side >= shortlist.cutoff) return;
    if (shortlist.length > 0 && shortcuts !== undefined && this.tools.random.fraction() < shortcuts.blink) return;
    shortlist.add(added + side, added, first, second);
    if (shortlist.scores[0] === added + side)
      this.bestExcess = added > route.network.fault / 2 ? Infinity : evaluator.excess;
  }

  /** Drives the shortlisted routes, and returns the index of the best, or the list's length if none will do. */
  private confirmed(ceiling: number): number {
    const { shortlist, trial, partner } = this;
    let [best, least] = [shortlist.length, ceiling];
    for (let index = 0; index < shortlist.length && shortlist.scores[index]! < least; index++) {
      const [first, second] = [shortlist.firsts[index]!, shortlist.seconds[index]!];
      trial.leaveAfter(first);
      trial.visit(this.stop);
      if (second > first) trial.follow(first + 1, second, Infinity);
      if (partner !== NONE) trial.visit(partner);
      const score = shortlist.weights[index]! + trial.rejoinAt(second + 1, Infinity);
      if (score < least && !this.isOverfull) [best, least] = [index, score];
    }
    return best;
  }
}
