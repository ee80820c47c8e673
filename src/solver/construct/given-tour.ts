import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";

/** Where cheapest insertion would take more tries than this, a node is tried only beside those with near numbers. */
const MOST_TRIES = 20_000_000;
const FEWEST_TRIES_EACH_WAY = 8;

/** A caller's order of stops as a tour: missing stops are added by cheapest insertion, and fixed edges restored. */
export function givenTour(graph: Graph, stops: Int32Array, budget: Budget): Int32Array {
  const nodes = graph.toNodes(stops);
  return graph.fixed.arrange(nodes.length === graph.size ? nodes : insertMissing(graph, nodes, budget));
}

function insertMissing(graph: Graph, nodes: Int32Array, budget: Budget): Int32Array {
  const { size } = graph;
  const next = new Int32Array(size).fill(NONE);
  nodes.forEach((node, i) => {
    next[node] = nodes[(i + 1) % nodes.length]!;
  });
  const reach = Math.max(FEWEST_TRIES_EACH_WAY, Math.floor(MOST_TRIES / 2 / (size - nodes.length)));
  const added = (after: number, node: number) =>
    graph.weight(after, node) + graph.weight(node, next[after]!) - graph.weight(after, next[after]!);

  for (let node = 0; node < size; node++) {
    if (next[node] !== NONE) continue;
    const first = Math.max(0, node - reach);
    const last = Math.min(size - 1, node + reach);
    let best = nodes.at(-1)!;
    let least = added(best, node);
    for (let after = first; after <= last; after++) {
      const extra = next[after] === NONE ? Infinity : added(after, node);
      if (extra < least) {
        least = extra;
        best = after;
      }
    }
    next[node] = next[best]!;
    next[best] = node;
    budget.spendOrThrow(last - first);
  }

  const order = new Int32Array(size);
  for (let i = 0, node = nodes[0]!; i < size; i++, node = next[node]!) order[i] = node;
  return order;
}
