import { NONE } from "../../problem/chains.js";
import { type Links, linkedTo } from "../../problem/precedences.js";
import { neighboursByRank, neighboursInSpace } from "../candidates/neighbours.js";
import { identityOrder } from "../core/orders.js";
import type { Tools } from "../core/tools.js";
import type { Network } from "./network.js";
import type { Ordering } from "./ordering.js";

/** Of more points, only the nearest in space are looked at. */
const MOST_POINTS_TO_RANK = 1000;
/** Waiting that a leg makes certain counts for this share of as much driving. */
const WAITING_SHARE = 0.2;

export const NEIGHBOURS = 10;

/** For each node, a row of the likeliest to follow it, and one of the likeliest to come before. NONE fills what is left. */
export interface Nearness {
  readonly successors: Int32Array;
  readonly predecessors: Int32Array;
  /** Of the legs to `successors`, which rise along a row. Infinity stands beside NONE. */
  readonly weights: Float64Array;
}

export function nearnessOf(network: Network, ordering: Ordering, weightPerTime: number, tools: Tools): Nearness {
  const { graph, budget } = tools;
  const { size, origin, finish, opens, closes, services } = network;
  if (!graph.isMatrix && origin > MOST_POINTS_TO_RANK) {
    const nearest = nearestInSpace(size, tools);
    return { successors: nearest, predecessors: nearest, weights: sortByWeight(network, nearest) };
  }
  const rank = (from: number, to: number) => {
    if (to === origin || from === finish) return Infinity;
    if (!network.hasWindows) return network.weight(from, to);
    const toNext = services[from]! + network.time(from, to);
    if (opens[from]! + toNext > closes[to]!) return Infinity;
    return network.weight(from, to) + WAITING_SHARE * weightPerTime * Math.max(0, opens[to]! - toNext - closes[from]!);
  };
  const nodes = identityOrder(size);
  const rowsBy = (rankFor: typeof rank, ruledOut: Links) => {
    const ruledOutFor = new Int32Array(size).fill(NONE);
    let marked = NONE;
    const rankIfAllowed = (owner: number, other: number) => {
      if (marked !== owner && owner < origin) for (const stop of linkedTo(ruledOut, owner)) ruledOutFor[stop] = owner;
      marked = owner;
      return ruledOutFor[other] === owner ? Infinity : rankFor(owner, other);
    };
    return neighboursByRank(nodes, nodes, { count: NEIGHBOURS, rank: rankIfAllowed }, budget).rows;
  };
  const successors = rowsBy(rank, ordering.earlier);
  const predecessors = rowsBy((to, from) => rank(from, to), ordering.later);
  return { successors, predecessors, weights: sortByWeight(network, successors) };
}

/** Sorts each row in place, and returns the weights. */
function sortByWeight(network: Network, successors: Int32Array): Float64Array {
  const weights = new Float64Array(successors.length);
  for (let node = 0; node < network.size; node++) {
    const weightTo = (other: number) => (other === NONE ? Infinity : network.weight(node, other));
    const row = successors.subarray(node * NEIGHBOURS, (node + 1) * NEIGHBOURS);
    row.sort((one, other) => weightTo(one) - weightTo(other) || 0);
    weights.set(Array.from(row, weightTo), node * NEIGHBOURS);
  }
  return weights;
}

function nearestInSpace(size: number, { graph, budget }: Tools): Int32Array {
  const { stopOf, stopCount } = graph;
  const wanted = { count: NEIGHBOURS - 4, perQuadrant: 1 };
  const { owners, rows } = neighboursInSpace(graph, identityOrder(stopCount), wanted, budget);
  const successors = new Int32Array(size * NEIGHBOURS).fill(NONE);
  rows.forEach((node, at) => {
    const owner = stopOf[owners[Math.floor(at / NEIGHBOURS)]!]!;
    if (node !== NONE) successors[owner * NEIGHBOURS + (at % NEIGHBOURS)] = stopOf[node]!;
  });
  return successors;
}
