import { isBetter, type PricedTour, priceTour } from "../../problem/price.js";
import type { Budget } from "../core/budget.js";
import type { Route } from "./route.js";

/** About 2,000 orders, with those that leave stops out. */
export const MOST_FREE_TO_ENUMERATE = 6;
const WORK_PER_ORDER = 400;

/** The best tour of a small day, by pricing every order of every allowed set of the `free` stops. */
export function bestOfAllOrders({ network, prizes }: Route, free: readonly number[], budget: Budget): Int32Array {
  const { problem, head, tail } = network;
  let best: PricedTour | undefined;
  const extend = (order: readonly number[], rest: readonly number[]) => {
    const whole = [...order, ...tail];
    if (whole.length > 0 && rest.every((stop) => prizes.omissible[stop] && !order.includes(prizes.partners[stop]!))) {
      const tour = priceTour(problem, Int32Array.from(whole));
      if (best === undefined || isBetter(tour, best)) best = tour;
      budget.spendOrThrow(WORK_PER_ORDER);
    }
    for (const [index, stop] of rest.entries()) extend([...order, stop], rest.toSpliced(index, 1));
  };
  extend(head, free);
  return best!.order;
}
