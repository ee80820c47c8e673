import { NONE } from "../../problem/chains.js";
import type { Links } from "../../problem/precedences.js";
import type { Tools } from "../core/tools.js";
import type { Exchanges } from "./exchanges.js";
import { Insertion } from "./insertion.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";
import { SUCCESSORS } from "./successors.js";

const MOST_REMOVED = 64;
const MOST_STRINGS = 3;
/** Under windows, few segments can be swapped and a long string is slow to put back. */
const WITH_WINDOWS = { swapShare: 0.2, swaps: 2, longestString: 4 };
const WITHOUT_WINDOWS = { swapShare: 0.4, swaps: 4, longestString: 6 };
/** Of the stops left out, this many near the ruin and this many from anywhere are offered a place in each step. */
const OFFERS = { near: 12, anywhere: 2 };
/** The share of steps that begin at a stop left out, and insert it and a few near it whatever their detour. */
const VENTURE_SHARE = 0.2;
const MOST_VENTURED = 4;
const BY_PRIZE_SHARE = 0.3;
const PARTNER_SHARE = 0.3;
const BLINK = 0.03;
const LONGEST_SWAPPED = 16;
const TRIES_PER_SWAP = 4;
/** The share of steps that go where a rule is broken, while one is. */
const REPAIR_SHARE = 0.8;
/** The time that makes a stop late may have been lost this many stops earlier. */
const LATENESS_REACH = 12;

/** Changes a route at random near one of its stops, within the precedences. */
export class RuinAndRecreate {
  private readonly insertion: Insertion;
  private readonly removed = new Int32Array(2 * MOST_REMOVED + OFFERS.near + OFFERS.anywhere);
  private readonly isRemoved: Uint8Array;
  private readonly habits: typeof WITH_WINDOWS;
  private removedCount = 0;

  constructor(
    private readonly route: Route,
    private readonly ordering: Ordering,
    private readonly successors: Int32Array,
    private readonly exchanges: Exchanges,
    private readonly tools: Omit<Tools, "graph">,
  ) {
    this.insertion = new Insertion(route, ordering, tools);
    this.habits = !route.segments.areUnused ? WITH_WINDOWS : WITHOUT_WINDOWS;
    this.isRemoved = new Uint8Array(route.network.size);
  }

  perturb(): void {
    const centre = this.drawCentre();
    if (this.route.lastCut - this.route.firstCut < 2 || this.tools.random.fraction() >= this.habits.swapShare)
      this.reinsertAround(centre);
    else for (let swaps = 0; swaps < this.habits.swaps; swaps++) this.swapAround(centre);
  }

  /** A place at random, or the next from there at which a rule is broken. */
  private drawCentre(): number {
    const { route } = this;
    const { random } = this.tools;
    const { network, path, weightTo, firstCut } = route;
    const isOver = route.excess > 0;
    const count = route.lastCut - firstCut;
    const drawn = random.below(Math.max(1, count));
    const repairs = (isOver || network.faultsIn(route.weight) > 0) && random.fraction() < REPAIR_SHARE;
    for (let step = 0; repairs && step < count; step++) {
      const place = firstCut + 1 + ((drawn + step) % count);
      const node = path[place]!;
      const before = path[place - 1]!;
      if (weightTo[node]! - weightTo[before]! > network.fault / 2) return place;
      if (isOver && route.isLateAt(place)) return Math.max(firstCut + 1, place - random.below(LATENESS_REACH));
    }
    return firstCut + 1 + drawn;
  }

  private swapAround(centre: number): void {
    const { route, exchanges } = this;
    const { random } = this.tools;
    for (let tries = 0, reach = LONGEST_SWAPPED; tries < TRIES_PER_SWAP; tries++, reach = Math.ceil(reach / 2)) {
      const middle = Math.min(
        route.lastCut - 1,
        Math.max(route.firstCut + 1, centre + random.below(reach) - (reach >> 1)),
      );
      const first = middle - 1 - random.below(Math.min(reach, middle - route.firstCut));
      const last = middle + 1 + random.below(Math.min(reach, route.lastCut - middle));
      if (first < route.firstCut || last > route.lastCut) return;
      if (this.ordering.binds(route, first + 1, middle, middle + 1, last)) continue;
      exchanges.noteCut(first);
      exchanges.noteCut(middle);
      exchanges.noteCut(last);
      route.swap(first, middle, last);
      return;
    }
  }

  /** Ruin and recreate: takes out a few strings of stops that lie near each other, and puts the stops back. */
  private reinsertAround(centre: number): void {
    const { route, removed, ordering } = this;
    const { random } = this.tools;
    const row = route.path[centre]! * SUCCESSORS;
    this.removedCount = 0;
    this.takeString(centre);
    for (let strings = random.below(MOST_STRINGS); strings > 0; strings--) {
      const near = this.successors[row + random.below(SUCCESSORS)]!;
      if (near !== NONE && route.places[near] !== NONE) this.takeString(route.places[near]!);
    }
    // A pick-up can move far only with its drop-off.
    if (!ordering.isEmpty && random.fraction() < PARTNER_SHARE)
      this.takePartners(random.below(2) ? ordering.earlier : ordering.later);
    for (let i = this.removedCount - 1; i >= 0; i--) this.note(route.prizes.partners[removed[i]!]!, true);
    const { omissibleStops, worth } = route.prizes;
    route.remove(removed, this.removedCount);
    if (omissibleStops.length > 0) this.noteLeftOut();
    const count = this.removedCount;
    random.shuffle(removed, count);
    if (omissibleStops.length > 0) {
      // Stops that must be served choose their places first.
      const isByPrize = random.fraction() < BY_PRIZE_SHARE;
      const rank = (stop: number) =>
        route.prizes.omissible[stop] ? (isByPrize ? -worth[stop]! : 0) : -Number.MAX_VALUE;
      removed.set([...removed.subarray(0, count)].sort((one, other) => rank(one) - rank(other)));
    }
    let hasVentured = omissibleStops.length === 0 || random.fraction() >= VENTURE_SHARE;
    for (let i = 0; i < count; i++) {
      if (!hasVentured && route.prizes.omissible[removed[i]!]) {
        hasVentured = true;
        this.venture();
      }
      this.insertion.insert(removed[i]!, BLINK);
    }
    for (let i = 0; i < count; i++) {
      this.isRemoved[removed[i]!] = 0;
      if (route.places[removed[i]!] !== NONE) this.exchanges.noteCut(route.places[removed[i]!]! - 1);
    }
  }

  /** Adds some stops that are left out to those that are to be inserted. */
  private noteLeftOut(): void {
    const { route, removed, successors } = this;
    const { random } = this.tools;
    const { omissibleStops } = route.prizes;
    const ruined = this.removedCount;
    for (let i = 0; i < OFFERS.near && ruined > 0; i++) {
      this.note(successors[removed[random.below(ruined)]! * SUCCESSORS + random.below(SUCCESSORS)]!, false);
    }
    for (let i = 0; i < OFFERS.anywhere; i++) this.note(omissibleStops[random.below(omissibleStops.length)]!, false);
  }

  /** Some stops are worth a trip only together, so the first of them must be inserted at a loss. */
  private venture(): void {
    const { route, insertion } = this;
    const { random } = this.tools;
    const { omissibleStops, omissible } = route.prizes;
    const seed = omissibleStops[random.below(omissibleStops.length)]!;
    if (route.places[seed] !== NONE) return;
    insertion.insert(seed, BLINK, true);
    if (route.places[seed] === NONE) return;
    const forced = random.below(MOST_VENTURED);
    for (let i = 0; i < SUCCESSORS; i++) {
      const near = this.successors[seed * SUCCESSORS + i]!;
      if (omissible[near]) insertion.insert(near, BLINK, i < forced);
    }
    this.exchanges.noteCut(route.places[seed]! - 1);
  }

  /** Lists a stop for insertion, if it is in the route or out of it as `isServed` says. */
  private note(stop: number, isServed: boolean): void {
    if (stop === NONE || this.isRemoved[stop] === 1 || (this.route.places[stop] !== NONE) !== isServed) return;
    this.removed[this.removedCount++] = stop;
    this.isRemoved[stop] = 1;
  }

  private takeString(through: number): void {
    const { random } = this.tools;
    const length = 1 + random.below(this.habits.longestString);
    const first = through - random.below(length);
    for (let place = first; place < first + length; place++) this.take(place);
  }

  private takePartners({ firsts, others }: Links): void {
    for (let i = this.removedCount - 1; i >= 0; i--) {
      const first = firsts[this.removed[i]!]!;
      const count = firsts[this.removed[i]! + 1]! - first;
      if (count > 0) this.take(this.route.places[others[first + this.tools.random.below(count)]!]!);
    }
  }

  private take(place: number): void {
    const { route } = this;
    if (place <= route.firstCut || place > route.lastCut || this.removedCount === MOST_REMOVED) return;
    this.note(route.path[place]!, true);
  }
}
