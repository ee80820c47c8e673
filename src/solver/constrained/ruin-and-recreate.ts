import { NONE } from "../../problem/chains.js";
import type { Links } from "../../problem/precedences.js";
import type { Random } from "../core/random.js";
import type { Exchanges } from "./exchanges.js";
import type { Insertion } from "./insertion.js";
import { NEIGHBOURS } from "./nearness.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";
import type { RouteSearch } from "./route-search.js";

const MOST_REMOVED = 64;
const MOST_STRINGS = 3;
/** Under limits, a long string is slow to put back. */
const LONGEST_STRING = { withLimits: 4, without: 6 };
/** The shares of steps that take along a stop linked by a precedence, and the other stop of each pair. */
const LINKED_SHARE = 0.3;
const WHOLE_PAIR_SHARE = 0.5;
/** Of the stops left out, this many near the ruin and this many from anywhere are offered a place in each step. */
const OFFERS = { near: 12, anywhere: 2 };
/** The shares of steps in which the best prizes choose first, and in which stops count at their full worth. */
const BY_PRIZE_SHARE = 0.3;
const FULL_WORTH_SHARE = 0.5;
/** Some steps insert a stop and a few near it whatever their detour, and half of those even beyond a limit. */
const VENTURE = { share: 0.2, mostForced: 4, overfillShare: 0.5 };

/** Takes out a few strings of stops that lie near each other, and puts the stops back. */
export class RuinAndRecreate {
  private readonly route: Route;
  private readonly ordering: Ordering;
  private readonly successors: Int32Array;
  private readonly random: Random;
  private readonly removed = new Int32Array(2 * MOST_REMOVED + OFFERS.near + OFFERS.anywhere);
  private readonly isRemoved: Uint8Array;
  private removedCount = 0;

  constructor(
    { route, ordering, nearness, random }: RouteSearch,
    private readonly insertion: Insertion,
    private readonly exchanges: Exchanges,
  ) {
    this.route = route;
    this.ordering = ordering;
    this.successors = nearness.successors;
    this.random = random;
    this.isRemoved = new Uint8Array(route.network.size);
  }

  reinsertAround(centre: number): void {
    const { route, removed, random } = this;
    this.ruin(centre);
    if (route.prizes.omissibleStops.length > 0) this.noteLeftOut();
    random.shuffle(removed, this.removedCount);
    if (route.prizes.omissibleStops.length > 0) this.recreateWithChoice();
    else for (let i = 0; i < this.removedCount; i++) this.insertion.insert(removed[i]!);
    for (let i = 0; i < this.removedCount; i++) {
      this.isRemoved[removed[i]!] = 0;
      if (route.places[removed[i]!] !== NONE) this.exchanges.noteCut(route.places[removed[i]!]! - 1);
    }
  }

  private ruin(centre: number): void {
    const { route, removed, ordering, random } = this;
    const { omissible, partners } = route.prizes;
    const row = route.path[centre]! * NEIGHBOURS;
    this.removedCount = 0;
    this.takeString(centre);
    for (let strings = random.below(MOST_STRINGS); strings > 0; strings--) {
      const near = this.successors[row + random.below(NEIGHBOURS)]!;
      if (near !== NONE && route.places[near] !== NONE) this.takeString(route.places[near]!);
    }
    // A pick-up can move far only with its drop-off. An optional pair may not come back, so it always goes whole.
    if (!ordering.isEmpty && random.fraction() < LINKED_SHARE)
      this.takeLinked(random.below(2) ? ordering.earlier : ordering.later);
    const takesPairs = random.fraction() < WHOLE_PAIR_SHARE;
    for (let i = this.removedCount - 1; i >= 0; i--)
      if (takesPairs || omissible[removed[i]!]) this.note(partners[removed[i]!]!, true);
    route.remove(removed, this.removedCount);
  }

  /** Stops that must be served choose their places first. */
  private recreateWithChoice(): void {
    const { removed, removedCount, insertion, random } = this;
    const { omissible, discount } = this.route.prizes;
    for (let i = 0; i < removedCount; i++) if (!omissible[removed[i]!]) insertion.insert(removed[i]!);
    if (random.fraction() < VENTURE.share) this.venture();
    if (random.fraction() < BY_PRIZE_SHARE) removed.subarray(0, removedCount).sort(this.byPrize);
    const share = random.fraction() < FULL_WORTH_SHARE ? 1 : discount;
    for (let i = 0; i < removedCount; i++) insertion.insert(removed[i]!, share);
  }

  private readonly byPrize = (one: number, other: number) =>
    this.route.prizes.worth[other]! - this.route.prizes.worth[one]!;

  /** Adds some stops that are left out to those that are to be inserted. */
  private noteLeftOut(): void {
    const { route, removed, successors, random } = this;
    const { omissibleStops } = route.prizes;
    const ruined = this.removedCount;
    for (let i = 0; i < OFFERS.near && ruined > 0; i++) {
      this.note(successors[removed[random.below(ruined)]! * NEIGHBOURS + random.below(NEIGHBOURS)]!, false);
    }
    for (let i = 0; i < OFFERS.anywhere; i++) this.note(omissibleStops[random.below(omissibleStops.length)]!, false);
  }

  /** Some stops are worth a trip only together, so the first of them must be inserted at a loss. */
  private venture(): void {
    const { route, insertion, random } = this;
    const { omissibleStops, omissible, discount } = route.prizes;
    const seed = omissibleStops[random.below(omissibleStops.length)]!;
    if (route.places[seed] !== NONE) return;
    insertion.mayOverfill = random.fraction() < VENTURE.overfillShare;
    insertion.insert(seed, Infinity);
    const forced = random.below(VENTURE.mostForced);
    for (let i = 0; i < NEIGHBOURS && route.places[seed] !== NONE; i++) {
      const near = this.successors[seed * NEIGHBOURS + i]!;
      if (omissible[near]) insertion.insert(near, i < forced ? Infinity : discount);
    }
    insertion.mayOverfill = false;
    this.exchanges.noteStop(seed);
  }

  /** Lists a stop for insertion, if it is in the route or out of it as `isServed` says. */
  private note(stop: number, isServed: boolean): void {
    if (stop === NONE || this.isRemoved[stop] === 1 || (this.route.places[stop] !== NONE) !== isServed) return;
    this.removed[this.removedCount++] = stop;
    this.isRemoved[stop] = 1;
  }

  private takeString(through: number): void {
    const { random, route } = this;
    const length = 1 + random.below(route.segments.areUnused ? LONGEST_STRING.without : LONGEST_STRING.withLimits);
    const first = through - random.below(length);
    for (let place = first; place < first + length; place++) this.take(place);
  }

  private takeLinked({ firsts, others }: Links): void {
    for (let i = this.removedCount - 1; i >= 0; i--) {
      const first = firsts[this.removed[i]!]!;
      const count = firsts[this.removed[i]! + 1]! - first;
      if (count > 0) this.take(this.route.places[others[first + this.random.below(count)]!]!);
    }
  }

  private take(place: number): void {
    const { route } = this;
    if (place <= route.firstCut || place > route.lastCut || this.removedCount === MOST_REMOVED) return;
    this.note(route.path[place]!, true);
  }
}
