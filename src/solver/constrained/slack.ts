import { omissibleStops } from "../../problem/omissible.js";
import { priceTour } from "../../problem/price.js";
import type { Problem } from "../../problem/problem.js";
import { type Budget, type TourSink, unlessStopped } from "../core/budget.js";
import type { Outcome, RuleWatch } from "../core/context.js";

/** Up to here the constrained search is as good as the plain one, and may prove its tour. */
const MIN_STOPS = 200;

/**
 * Takes the tours of the plain search, which ignores the rules. While they keep the rules all the same, one way round or
 * the other, the rules are slack and the tours are passed on. The first that does not ends that search.
 */
export class SlackWatch implements TourSink, RuleWatch {
  private isWatching = false;
  private doRulesBind = false;

  constructor(
    private readonly problem: Problem,
    private readonly host: TourSink,
    private readonly budget: Budget,
  ) {}

  tryPlain(plainSearch: () => Outcome): Outcome | undefined {
    const { problem } = this;
    if (problem.size <= MIN_STOPS || problem.objective !== "COST" || omissibleStops(problem).includes(true))
      return undefined;
    this.isWatching = true;
    const outcome = unlessStopped(plainSearch);
    if (!this.doRulesBind) return outcome ?? "stopped";
    this.budget.resume();
    return undefined;
  }

  noteImprovement(): void {
    this.host.noteImprovement();
  }

  report(order: Int32Array): boolean {
    if (!this.isWatching) return false;
    const reversed = order.slice();
    reversed.subarray(this.problem.open ? 0 : 1).reverse();
    const ways = this.problem.directed ? [order] : [order, reversed];
    const feasible = ways.filter((way) => priceTour(this.problem, way).violations.length === 0);
    if (feasible.length > 0) return feasible.map((way) => this.host.report(way)).includes(true);
    this.isWatching = false;
    this.doRulesBind = true;
    return true;
  }
}
