import type { Costs } from "../problem/costs.js";
import { type PricedTour, priceTour } from "../problem/price.js";
import type { Problem, RouteShape } from "../problem/problem.js";
import { identityOrder, inverseOf } from "../solver/core/orders.js";
import { Random } from "../solver/core/random.js";

export interface Shuffled {
  /** `instance` and `route` are as in a SolveRequest's JSON. */
  readonly instance: { readonly file?: string; readonly stops?: object[] };
  readonly route: RouteShape;
  /** For each shuffled stop, its index in the original problem. */
  readonly stops: Int32Array;
  /** Prices a tour of the shuffled stops on the original problem. */
  price(order: readonly number[]): PricedTour;
}

/** Renumbers the stops at random. Some files list them in the optimal order, which `auto` would simply keep. */
export function shuffle(problem: Problem, seed: number): Shuffled {
  const stops = identityOrder(problem.size);
  new Random(seed).shuffle(stops);
  const places = inverseOf(stops);
  const placeOf = (stop: number | undefined) => (stop === undefined ? undefined : places[stop]);
  return {
    instance: instanceOf(problem, rowsOf(problem.costs, stops), places),
    route: { start: placeOf(problem.start), end: placeOf(problem.end), open: problem.open },
    stops,
    price: (order) =>
      priceTour(
        problem,
        Int32Array.from(order, (stop) => stops[stop]!),
      ),
  };
}

function rowsOf(costs: Costs, stops: Int32Array): number[][] {
  if (costs.kind === "matrix") {
    return Array.from(stops, (from) =>
      Array.from(stops, (to) => (to === from ? 0 : costs.cells[from * costs.size + to]!)),
    );
  }
  const axes = /3D|XRAY/.test(costs.metric) ? 3 : 2;
  return Array.from(stops, (stop) => [...costs.coordinates.subarray(3 * stop, 3 * stop + axes)]);
}

function instanceOf(problem: Problem, rows: number[][], places: Int32Array): Shuffled["instance"] {
  const { costs, fixedEdges, directed } = problem;
  const metric = costs.kind === "points" ? costs.metric : undefined;
  if (metric === "plane") return { stops: rows.map(([x, y]) => ({ x, y })) };
  if (metric === "sphere") return { stops: rows.map(([lat, lon]) => ({ lat, lon })) };
  // A matrix goes as TSPLIB, which alone has fixed edges, unless its decimals or forbidden legs need an OSRM table.
  const isTable = metric === undefined && fixedEdges.length === 0 && !rows.every((row) => row.every(Number.isInteger));
  if (isTable) return { file: JSON.stringify({ durations: rows }) };
  const edges = fixedEdges.map((edge) => edge.map((stop) => places[stop]! + 1).join(" "));
  const lines = [
    `TYPE: ${directed ? "ATSP" : "TSP"}`,
    `DIMENSION: ${costs.size}`,
    `EDGE_WEIGHT_TYPE: ${metric ?? "EXPLICIT"}`,
    metric === undefined ? "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION" : "NODE_COORD_SECTION",
    ...rows.map((row, i) => (metric === undefined ? row : [i + 1, ...row]).join(" ")),
    ...(edges.length > 0 ? ["FIXED_EDGES_SECTION", ...edges, "-1"] : []),
    "EOF\n",
  ];
  return { file: lines.join("\n") };
}
