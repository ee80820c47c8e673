import { buildFounder } from "./founders.js";
import { Insertion } from "./insertion.js";
import type { LocalSearch } from "./local-search.js";
import type { Prices } from "./prices.js";
import type { RouteSearch } from "./route-search.js";

/** Random steps for each stop, and their temperature in typical legs. */
const FOUNDING = { sweeps: 1, heat: 0.7 };
/** Only the best of the routes that are built become founders. */
const BUILT_PER_FOUNDER = 6;
const CHALLENGERS = 6;
const MUTATION_SWEEPS = 0.1;
/** More would make the members alike too soon. */
const ADOPTIONS_PER_GENERATION = 3;
/** A population has converged once fewer members than this share have gained, for so many generations. */
const CONVERGED = { share: 0.1, generations: 2 };

/** A route, with the parts of its score, since their prices change. */
interface Member {
  readonly order: Int32Array;
  readonly plainScore: number;
  readonly excess: number;
  readonly lostWorth: number;
}

/** A memetic algorithm: each route of a population takes over parts of the others, and is mutated in between. */
export class Evolution {
  private readonly insertion: Insertion;

  constructor(
    private readonly search: RouteSearch,
    private readonly local: LocalSearch,
    private readonly prices: Prices,
  ) {
    this.insertion = new Insertion(search.route, search.ordering, search, { nearness: search.nearness, blink: 0 });
  }

  /** Replaces the route by the best of some new ones, if that is better once all have descended. */
  challenge(): void {
    const { route } = this.search;
    this.local.begin();
    const contenders = [this.currentMember(), ...this.build(CHALLENGERS, this.afterShareOfRest(1 / 4))];
    route.load(contenders.sort(this.byScore)[0]!.order);
  }

  /** Up to `size` new routes. It stops early rather than spend over half of the budget that is left. */
  found(size: number): Int32Array[] {
    const { route, budget, teammates } = this.search;
    const until = this.afterShareOfRest(1 / 2);
    const built = this.build(BUILT_PER_FOUNDER * size, this.afterShareOfRest(1 / 4));
    const founders: Int32Array[] = [];
    for (const { order } of built.sort(this.byScore).slice(0, size)) {
      if (budget.hasReached(until)) break;
      route.load(order);
      this.local.walk(FOUNDING.sweeps * route.network.freeStops.length, FOUNDING.heat);
      founders.push(route.toOrder());
      teammates?.exchange();
    }
    return founders;
  }

  /** Evolves at least one order, and leaves the fittest result in the route. */
  converge(orders: readonly Int32Array[]): void {
    const { route, budget } = this.search;
    const members = orders.map((order) => {
      route.load(order);
      return this.currentMember();
    });
    const startedAt = budget.spentShare;
    for (let idle = 0; idle < CONVERGED.generations && members.length > 1 && !budget.stopped; ) {
      const gains = this.breedGeneration(members);
      idle = gains <= CONVERGED.share * members.length ? idle + 1 : 0;
      this.prices.adaptPenalty(members.filter(({ excess }) => excess > 0).length / members.length);
      // In the second half of the budget that was left, the worst die out, so that the rest converge in time.
      const room = Math.max(2, Math.floor((2 * orders.length * (1 - budget.spentShare)) / (1 - startedAt)));
      if (members.length > room) members.sort(this.byScore).length = room;
    }
    route.load(members.sort(this.byScore)[0]!.order);
  }

  private afterShareOfRest(share: number): number {
    const { spentShare } = this.search.budget;
    return spentShare + share * (1 - spentShare);
  }

  private build(count: number, until: number): Member[] {
    const { search } = this;
    const built: Member[] = [];
    while (
      built.length < count &&
      !search.budget.hasReached(until) &&
      buildFounder(search.route, this.insertion, search)
    ) {
      this.local.begin();
      built.push(this.currentMember());
    }
    return built;
  }

  private breedGeneration(members: Member[]): number {
    const { local } = this;
    const { route, budget, random, teammates } = this.search;
    let gains = 0;
    for (let index = 0; index < members.length && !budget.stopped; index++) {
      const donor = members[(index + 1 + random.below(members.length - 1)) % members.length]!;
      route.load(members[index]!.order);
      gains += local.adopt(donor.order, ADOPTIONS_PER_GENERATION, this.scoreOf(donor));
      local.walk(MUTATION_SWEEPS * route.network.freeStops.length, 0);
      members[index] = this.currentMember();
      teammates?.exchange();
    }
    return gains;
  }

  private currentMember(): Member {
    const { route } = this.search;
    const { weight, sideScore, excess, lostWorth } = route;
    return {
      order: route.toOrder(),
      plainScore: weight + sideScore - route.evaluator.penalty * excess,
      excess,
      lostWorth,
    };
  }

  private readonly byScore = (one: Member, other: Member) => this.scoreOf(one) - this.scoreOf(other);

  private scoreOf({ plainScore, excess, lostWorth }: Member): number {
    const { evaluator, prizes } = this.search.route;
    return plainScore + evaluator.penalty * excess + prizes.discount * lostWorth;
  }
}
