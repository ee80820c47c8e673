import type { Costs } from "../src/problem/costs.js";
import { priceTour } from "../src/problem/price.js";
import { createProblem, type Instance } from "../src/problem/problem.js";
import { identityOrder, inverseOf } from "../src/solver/orders.js";
import { Random } from "../src/solver/random.js";

export interface Shuffled {
  /** An OSRM table where the costs are one-way and have decimals, else TSPLIB. */
  readonly file: Buffer;
  /** Prices a tour of the shuffled stops on the instance as published. Throws if it breaks a rule. */
  costOf(order: readonly number[]): number;
}

/** Some instances list their stops in the optimal order, which `auto` would simply keep. */
export function shuffle(instance: Instance, seed: number): Shuffled {
  const stops = identityOrder(instance.costs.size);
  new Random(seed).shuffle(stops);
  const problem = createProblem(instance, { open: false, start: stops[0] });
  const hasDecimals = instance.costs.kind === "matrix" && !instance.costs.cells.every(Number.isInteger);
  return {
    file: Buffer.from(
      hasDecimals ? JSON.stringify({ durations: rowsOf(instance.costs, stops) }) : toTsplib(problem, stops),
    ),
    costOf(order) {
      const { cost, violations } = priceTour(
        problem,
        Int32Array.from(order, (stop) => stops[stop]!),
      );
      if (violations.length > 0) throw new Error(`${instance.name}: ${violations[0]!.message}`);
      return cost;
    },
  };
}

function rowsOf(costs: Costs, stops: Int32Array): number[][] {
  if (costs.kind === "matrix") {
    return Array.from(stops, (from) => Array.from(stops, (to) => costs.cells[from * costs.size + to]!));
  }
  const axes = /3D|XRAY/.test(costs.metric) ? 3 : 2;
  return Array.from(stops, (stop, i) => [i + 1, ...costs.coordinates.subarray(3 * stop, 3 * stop + axes)]);
}

function toTsplib({ costs, fixedEdges, directed }: Instance & { directed: boolean }, stops: Int32Array): string {
  const places = inverseOf(stops);
  const edges = fixedEdges.map((edge) => edge.map((stop) => places[stop]! + 1).join(" "));
  return [
    `TYPE: ${directed ? "ATSP" : "TSP"}`,
    `DIMENSION: ${costs.size}`,
    costs.kind === "matrix"
      ? "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION"
      : `EDGE_WEIGHT_TYPE: ${costs.metric}\nNODE_COORD_SECTION`,
    ...rowsOf(costs, stops).map((row) => row.join(" ")),
    ...(edges.length > 0 ? ["FIXED_EDGES_SECTION", ...edges, "-1"] : []),
    "EOF\n",
  ].join("\n");
}
