/**
 * The plan of the search for a route: anneal until one is feasible, then evolve populations if the budget allows.
 *
 * The budget is measured in sweeps: one random step for each stop. The thresholds were tuned with the
 * `days` and `rules` benchmarks.
 */

import type { Outcome } from "../core/context.js";
import { Annealing } from "./anneal.js";
import { Evolution } from "./evolve.js";
import { LocalSearch } from "./local-search.js";
import { Prices } from "./prices.js";
import type { RouteSearch } from "./route-search.js";

/** Below this, two founders would take most of the budget. */
const MIN_SWEEPS_TO_EVOLVE = 10;
/** Building a founder can take quadratic time. */
export const MAX_STOPS_TO_EVOLVE = 2000;
/** Annealing is the better at choosing which stops to serve, so while some are left out it goes on for longer. */
const CHOOSING = { share: 0.4, rounds: 7 };
/** The first population is small. It shows what a member costs, and each later one is sized to the budget that is left. */
const POPULATION = { first: 6, most: 100, sweepsPerMember: 5, shareOfRest: 0.6 };
const MOST_WINNERS_CROSSED = 6;
const POLISHING = { sweeps: 4, heat: 0.4 };
/** With no limit: the populations' sizes, and the rounds after which annealing ends. */
const NO_LIMIT = { populations: [6, 16], choosingRounds: 4, rounds: 6, fruitlessRounds: 3 };

export function improveRoute(search: RouteSearch, endWhenStalled: boolean): Outcome {
  const local = new LocalSearch(search);
  const prices = new Prices(search.route, search.best);
  const annealing = new Annealing(search, local, prices);
  const evolution = new Evolution(search, local, prices);
  const mayEvolve = search.route.network.freeStops.length <= MAX_STOPS_TO_EVOLVE;
  if (mayEvolve) evolution.challenge();
  const outcome = anneal(search, annealing, mayEvolve, endWhenStalled);
  if (outcome !== undefined) return outcome;
  if (search.best.losesNothingNeeded) prices.requireUnpricedStops();
  return evolve(search, annealing, evolution, endWhenStalled);
}

/** Undefined once it is time to evolve. */
function anneal({ best, budget }: RouteSearch, annealing: Annealing, mayEvolve: boolean, endWhenStalled: boolean) {
  const choosingRounds = endWhenStalled ? NO_LIMIT.choosingRounds : CHOOSING.rounds;
  for (let fruitless = 0; ; ) {
    const before = best.improvements;
    annealing.runRound();
    if (budget.stopped) return "stopped";
    const isChoosing = best.lostWorth > 0 && annealing.rounds < choosingRounds && !budget.hasReached(CHOOSING.share);
    if (mayEvolve && best.isFeasible && !isChoosing && annealing.sweepsLeft >= MIN_SWEEPS_TO_EVOLVE) return undefined;
    fruitless = best.improvements === before ? fruitless + 1 : 0;
    const isDone = best.isFeasible ? annealing.rounds >= NO_LIMIT.rounds : fruitless >= NO_LIMIT.fruitlessRounds;
    if (endWhenStalled && isDone) return "stalled";
  }
}

/** Each population starts afresh, so that it may find another shape of route. Their winners are then crossed. */
function evolve(search: RouteSearch, annealing: Annealing, evolution: Evolution, endWhenStalled: boolean): Outcome {
  const { route, best, budget, teammates } = search;
  const convergeAndPolish = (orders: Int32Array[]) => {
    evolution.converge(orders);
    annealing.cool(POLISHING.sweeps, POLISHING.heat);
  };
  const winners: Int32Array[] = [];
  let affordable = Math.min(POPULATION.first, annealing.sweepsLeft / POPULATION.sweepsPerMember);
  while (!budget.stopped) {
    const size = endWhenStalled ? NO_LIMIT.populations[winners.length] : Math.max(2, Math.floor(affordable));
    if (size === undefined) return "stalled";
    const startedAt = budget.spentShare;
    const founders = evolution.found(size);
    convergeAndPolish(winners.length === 0 || founders.length < 2 ? [...founders, best.order] : founders);
    const sharePerMember = (budget.spentShare - startedAt) / Math.max(1, founders.length);
    winners.push(route.toOrder());
    if (winners.length > 1)
      convergeAndPolish([best.order, ...winners.slice(-MOST_WINNERS_CROSSED), ...(teammates?.ordersFor(route) ?? [])]);
    affordable = Math.min(POPULATION.most, (POPULATION.shareOfRest * (1 - budget.spentShare)) / sharePerMember || 0);
  }
  return "stopped";
}
