import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { identityOrder } from "../core/orders.js";
import type { EdgeSink } from "./edge-list.js";
import type { ExactWeights } from "./exact-weights.js";
import { spanGeometric } from "./geometric-tree.js";
import { FORCED, type OneTree, specialNodeOf } from "./one-tree.js";

/**
 * Adds the edges that the tree lacks to be the minimum 1-tree of the complete graph, and returns its bound then. Only
 * this bound holds for every tour. It yields now and then.
 */
export function* valueOverAllEdges(tree: OneTree, exact: ExactWeights, budget: Budget): Generator<void, number> {
  const { graph, edges } = tree;
  tree.build();
  const held = new Set(Array.from(tree.treeEdges, (edge) => pairOf(tree, edges.from[edge]!, edges.to[edge]!)));
  const add: EdgeSink = (from, to) => {
    if (!held.has(pairOf(tree, from, to))) edges.add(from, to, exact.of(from, to), graph.fixed.has(from, to));
  };
  // The geometric search prunes by one penalty per node, so it cannot serve a directed graph.
  const span = graph.isMatrix || graph.directed ? spanByPrim : spanGeometric;
  yield* span(tree, exact, add, budget);
  return tree.build();
}

function pairOf({ graph }: OneTree, from: number, to: number): number {
  return graph.directed || from < to ? from * graph.size + to : to * graph.size + from;
}

/** Prim's method. */
function* spanByPrim(tree: OneTree, exact: ExactWeights, add: EdgeSink, budget: Budget): Generator<void> {
  const { graph } = tree;
  const outside = identityOrder(specialNodeOf(graph));
  const keys = new Float64Array(outside.length).fill(Infinity);
  const froms = new Int32Array(outside.length);
  const tos = new Int32Array(outside.length);
  const consider = (node: number, from: number, to: number) => {
    const key = graph.fixed.has(from, to) ? FORCED : exact.of(from, to) + tree.penaltyOf(from, to);
    if (key >= keys[node]!) return;
    keys[node] = key;
    froms[node] = from;
    tos[node] = to;
  };
  const nearestAfter = (newest: number, count: number) => {
    let nearest = NONE;
    for (let i = 0; i < count; i++) {
      const node = outside[i]!;
      consider(node, newest, node);
      if (graph.directed) consider(node, node, newest);
      if (nearest === NONE || keys[node]! < keys[outside[nearest]!]!) nearest = i;
    }
    return nearest;
  };
  for (let count = outside.length - 1, newest = count; count > 0; count--) {
    const nearest = nearestAfter(newest, count);
    newest = outside[nearest]!;
    outside[nearest] = outside[count - 1]!;
    add(froms[newest]!, tos[newest]!);
    budget.spendOrThrow(2 * count);
    yield;
  }
}
