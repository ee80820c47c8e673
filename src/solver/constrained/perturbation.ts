import type { Exchanges } from "./exchanges.js";
import type { Insertion } from "./insertion.js";
import type { RouteSearch } from "./route-search.js";
import { RuinAndRecreate } from "./ruin-and-recreate.js";

/** Under limits, few segments can be swapped. */
const SWAPPING = { withLimits: { share: 0.2, swaps: 2 }, without: { share: 0.4, swaps: 4 } };
const LONGEST_SWAPPED = 16;
const TRIES_PER_SWAP = 4;
/** The share of steps that go where a rule is broken, while one is. */
const REPAIR_SHARE = 0.8;
/** The time that makes a stop late may have been lost this many stops earlier. */
const LATENESS_REACH = 12;

/** Changes a route at random near one of its stops, within the precedences: by ruin and recreate, or by a few swaps. */
export class Perturbation {
  private readonly ruinAndRecreate: RuinAndRecreate;

  constructor(
    private readonly search: RouteSearch,
    insertion: Insertion,
    private readonly exchanges: Exchanges,
  ) {
    this.ruinAndRecreate = new RuinAndRecreate(search, insertion, exchanges);
  }

  apply(): void {
    const { route, random } = this.search;
    const { share, swaps } = route.segments.areUnused ? SWAPPING.without : SWAPPING.withLimits;
    const centre = this.drawCentre();
    if (route.lastCut - route.firstCut < 2 || random.fraction() >= share) this.ruinAndRecreate.reinsertAround(centre);
    else for (let swap = 0; swap < swaps; swap++) this.swapAround(centre);
  }

  /** A place at random, or the next from there at which a rule is broken. */
  private drawCentre(): number {
    const { route, random } = this.search;
    const { network, path, legs, sums, firstCut } = route;
    const mayBeLate = network.hasWindows && route.excess > 0;
    const count = route.lastCut - firstCut;
    const drawn = random.below(Math.max(1, count));
    const repairs = (mayBeLate || network.faultsIn(route.weight) > 0) && random.fraction() < REPAIR_SHARE;
    for (let step = 0; repairs && step < count; step++) {
      const place = firstCut + 1 + ((drawn + step) % count);
      if (legs[path[place - 1]!]! > network.fault / 2) return place;
      if (mayBeLate && sums.timeWarpUpTo(place) > sums.timeWarpUpTo(place - 1))
        return Math.max(firstCut + 1, place - random.below(LATENESS_REACH));
    }
    return firstCut + 1 + drawn;
  }

  private swapAround(centre: number): void {
    const { route, ordering, random } = this.search;
    const { firstCut, lastCut } = route;
    for (let tries = 0, reach = LONGEST_SWAPPED; tries < TRIES_PER_SWAP; tries++, reach = Math.ceil(reach / 2)) {
      const middle = Math.min(lastCut - 1, Math.max(firstCut + 1, centre + random.below(reach) - (reach >> 1)));
      const first = middle - 1 - random.below(Math.min(reach, middle - firstCut));
      const last = middle + 1 + random.below(Math.min(reach, lastCut - middle));
      if (first < firstCut || last > lastCut) return;
      if (ordering.binds(route, first + 1, middle, middle + 1, last)) continue;
      this.exchanges.noteCut(first);
      this.exchanges.noteCut(middle);
      this.exchanges.noteCut(last);
      route.swap(first, middle, last);
      return;
    }
  }
}
