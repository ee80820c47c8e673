import { NONE } from "../../problem/chains.js";
import { linkedTo } from "../../problem/precedences.js";
import { neighboursByRank, neighboursInSpace } from "../candidates/neighbours.js";
import { identityOrder } from "../core/orders.js";
import type { Tools } from "../core/tools.js";
import type { Network } from "./network.js";
import type { Ordering } from "./ordering.js";

/** Of more points, only the nearest in space are looked at. */
const MOST_POINTS_TO_RANK = 1000;
/** Waiting that a leg makes certain counts for this share of as much driving. */
const WAITING_SHARE = 0.2;

export const SUCCESSORS = 10;

/** For each node, a row of the likeliest to follow it. NONE fills what is left. */
export function likelySuccessors(
  network: Network,
  ordering: Ordering,
  weightPerTime: number,
  tools: Tools,
): Int32Array {
  const { graph, budget } = tools;
  const { size, origin, opens, closes, services } = network;
  if (!graph.isMatrix && origin > MOST_POINTS_TO_RANK) return nearestInSpace(size, tools);
  const mustPrecede = new Int32Array(size).fill(NONE);
  let marked = NONE;
  const rank = (from: number, to: number) => {
    if (marked !== from && from < origin) for (const stop of linkedTo(ordering.earlier, from)) mustPrecede[stop] = from;
    marked = from;
    if (to === origin || mustPrecede[to] === from) return Infinity;
    if (!network.hasWindows) return network.weight(from, to);
    const toNext = services[from]! + network.time(from, to);
    if (opens[from]! + toNext > closes[to]!) return Infinity;
    return network.weight(from, to) + WAITING_SHARE * weightPerTime * Math.max(0, opens[to]! - toNext - closes[from]!);
  };
  const nodes = identityOrder(size);
  return neighboursByRank(nodes, nodes, { count: SUCCESSORS, rank }, budget).rows;
}

function nearestInSpace(size: number, { graph, budget }: Tools): Int32Array {
  const { stopOf, stopCount } = graph;
  const wanted = { count: SUCCESSORS - 4, perQuadrant: 1 };
  const { owners, rows } = neighboursInSpace(graph, identityOrder(stopCount), wanted, budget);
  const successors = new Int32Array(size * SUCCESSORS).fill(NONE);
  rows.forEach((node, at) => {
    const owner = stopOf[owners[Math.floor(at / SUCCESSORS)]!]!;
    if (node !== NONE) successors[owner * SUCCESSORS + (at % SUCCESSORS)] = stopOf[node]!;
  });
  return successors;
}
