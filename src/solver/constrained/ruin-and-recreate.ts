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
  private readonly removed = new Int32Array(MOST_REMOVED);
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
    this.habits = route.network.hasWindows ? WITH_WINDOWS : WITHOUT_WINDOWS;
    this.isRemoved = new Uint8Array(route.network.size);
  }

  perturb(): void {
    const centre = this.drawCentre();
    if (this.tools.random.fraction() >= this.habits.swapShare) this.reinsertAround(centre);
    else for (let swaps = 0; swaps < this.habits.swaps; swaps++) this.swapAround(centre);
  }

  /** A place at random, or the next from there at which a rule is broken. */
  private drawCentre(): number {
    const { route } = this;
    const { random } = this.tools;
    const { network, path, weightTo, latenessTo, firstCut, isLate } = route;
    const count = route.lastCut - firstCut;
    const drawn = random.below(count);
    const repairs = (isLate || network.faultsIn(route.weight) > 0) && random.fraction() < REPAIR_SHARE;
    for (let step = 0; repairs && step < count; step++) {
      const place = firstCut + 1 + ((drawn + step) % count);
      const node = path[place]!;
      const before = path[place - 1]!;
      if (weightTo[node]! - weightTo[before]! > network.fault / 2) return place;
      if (isLate && latenessTo[node]! > latenessTo[before]!)
        return Math.max(firstCut + 1, place - random.below(LATENESS_REACH));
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
      if (near !== NONE) this.takeString(route.places[near]!);
    }
    // A pick-up can move far only with its drop-off.
    if (!ordering.isEmpty && random.fraction() < PARTNER_SHARE)
      this.takePartners(random.below(2) ? ordering.earlier : ordering.later);
    const count = this.removedCount;
    route.remove(removed, count);
    random.shuffle(removed, count);
    for (let i = 0; i < count; i++) this.insertion.insert(removed[i]!, BLINK);
    for (let i = 0; i < count; i++) {
      this.isRemoved[removed[i]!] = 0;
      this.exchanges.noteCut(route.places[removed[i]!]! - 1);
    }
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
    const stop = route.path[place]!;
    if (this.isRemoved[stop] === 0) this.removed[this.removedCount++] = stop;
    this.isRemoved[stop] = 1;
  }
}
