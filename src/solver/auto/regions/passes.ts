/**
 * Decomposition for instances too large for one population, in the manner of POPMUSIC (see Helsgaun 2018): each region
 * of the map is solved as a small instance, while the rest of the tour stays fixed.
 *
 * The shared tour is always whole, and only gets lighter. Unlike POPMUSIC, a region is an area of the map rather than a
 * run of the tour, and regions do not overlap within a pass, so that threads can take one each.
 */

import type { Candidates } from "../../candidates/candidate-list.js";
import type { Outcome, Search } from "../../core/context.js";
import { individualOf, weightOf } from "../../eax/individual.js";
import { sharedArray } from "../../parallel/shared-memory.js";
import { type ImproveRegion, RegionOptimiser } from "./optimiser.js";
import { planPass } from "./pass.js";

/**
 * The first pass is short, so that the whole tour improves early. Each later one is GROWTH times as long as the last.
 */
const FIRST_PASS_DESCENTS = 8;
const GROWTH = 5;

/** Improves the best tour by passes over its regions, until the budget is spent. */
export function optimiseByRegions(
  search: Search,
  candidates: Candidates,
  sharePerDescent: number,
  improveRegion: ImproveRegion,
): Outcome {
  const { budget, incumbent, team } = search;
  const tour = individualOf(incumbent.order!, incumbent.weight);
  const lock = sharedArray(Int32Array, 1);
  const optimiser = new RegionOptimiser(search, candidates, tour, lock, improveRegion);
  const report = () => {
    if (weightOf(tour) >= incumbent.weight) return;
    const { order, weight } = optimiser.withTour(() => ({ order: new Int32Array(tour.order), weight: weightOf(tour) }));
    incumbent.offer({ toOrder: () => order }, weight);
  };
  try {
    for (let share = FIRST_PASS_DESCENTS * sharePerDescent; budget.spend(1); share *= GROWTH) {
      const isLast = budget.spentShare + GROWTH * share > 1;
      const pass = planPass(search, tour, lock, isLast ? 1 : budget.spentShare + share, sharePerDescent);
      team?.assign({ kind: "pass", pass }, search, candidates);
      while (!budget.stopped && optimiser.improveNext(pass)) report();
    }
  } finally {
    report();
  }
  return "stopped";
}
