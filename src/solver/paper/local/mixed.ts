import type { LocalSearch, Run } from "../run.js";

/** Neither search ever has a smaller share. */
const LEAST_SHARE = 0.05;

/** Draws the search for each tour: mostly `early` at first, both alike after `evenAfter` tours, then mostly `late`. */
export function mixed({ random }: Run, early: LocalSearch, late: LocalSearch, evenAfter: number): LocalSearch {
  let searches = 0;
  return (solution) => {
    const lateShare = LEAST_SHARE + ((1 - 2 * LEAST_SHARE) * searches) / (searches + evenAfter);
    searches++;
    return (random.fraction() < lateShare ? late : early)(solution);
  };
}
