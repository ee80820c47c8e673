import type { Costs } from "../../problem/costs.js";
import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";
import { FORBIDDEN } from "../graph/weights.js";

/** Where costs have too many decimals to be counted exactly, a tour is optimal if none is cheaper by this share. */
const TOLERANCE = 1e-9;
/** Covers the rounding of a conversion, and of the sum by which a tour is priced. */
const ROUNDING = 1e-12;
const FINEST_DECIMALS = 4;

/** A graph's weights before they are rounded or penalised. What is proven of these holds for the true costs. */
export class ExactWeights {
  private knownSteps: number | undefined = undefined;

  constructor(
    private readonly graph: Graph,
    private readonly budget: Budget,
  ) {}

  /**
   * The power of ten that makes every cost a whole number, or Infinity if none up to FINEST_DECIMALS does. It takes a pass
   * over a matrix, and only a proof needs it.
   */
  private get stepsPerUnit(): number {
    this.knownSteps ??= stepsPerUnitOf(this.graph.problem.costs, this.budget);
    return this.knownSteps;
  }

  /** Capped at FORBIDDEN, so that a forbidden edge is finite. That can only lower a bound. */
  of(from: number, to: number): number {
    const { graph } = this;
    if (from === graph.dummy || to === graph.dummy) return 0;
    return Math.min(FORBIDDEN, (graph.trueCost(from, to) - graph.scale.offset) * graph.scale.factor);
  }

  ofTour(order: Int32Array): { readonly weight: number; readonly isCapped: boolean } {
    let weight = 0;
    let isCapped = false;
    for (let i = 0, from = order[order.length - 1]!; i < order.length; from = order[i++]!) {
      const edge = this.of(from, order[i]!);
      weight += edge;
      isCapped ||= edge === FORBIDDEN;
    }
    return { weight, isCapped };
  }

  /** A bound of at least this rules out any tour lighter than `weight`. */
  cutoffBelow(weight: number): number {
    return weight - Math.max((0.999 * this.graph.scale.factor) / this.stepsPerUnit, TOLERANCE * weight);
  }

  /** No tour that weighs at least `weight` costs less. */
  leastCost(weight: number): number {
    const { scale, problem, stopCount } = this.graph;
    const varying = Math.max(0, weight) / scale.factor;
    const fixed = scale.offset * (problem.open ? stopCount - 1 : stopCount);
    const cost = varying + fixed - ROUNDING * (varying + Math.abs(fixed));
    return this.stepsPerUnit === Infinity ? cost : Math.ceil(cost * this.stepsPerUnit) / this.stepsPerUnit + 0;
  }
}

function stepsPerUnitOf(costs: Costs, budget: Budget): number {
  if (costs.kind === "points") return costs.metric === "plane" || costs.metric === "sphere" ? Infinity : 1;
  const { size, cells } = costs;
  let steps = 1;
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) {
      const cost = to === from ? 0 : cells[from * size + to]!;
      while (Math.round(cost * steps) / steps !== cost) {
        steps *= 10;
        if (steps > 10 ** FINEST_DECIMALS) return Infinity;
      }
    }
    budget.spendOrThrow(size);
  }
  return steps;
}
