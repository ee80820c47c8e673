/**
 * The dynamic programme of Bellman, Held and Karp: for each set of nodes and each last node, the best path through
 * them.
 *
 * It works on the caller's own costs, so that rounding cannot spoil its proof. Unlike the textbook form, it ranks a
 * path by its faults before its cost: a forbidden edge is one fault, and a fixed edge takes off more than all of those.
 */

import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";

/** Time and memory double with each node. At this size they are about 10 ms and 5 MB. */
export const MAX_DP_NODES = 16;

export function exactTour(graph: Graph, budget: Budget): Int32Array {
  const { size } = graph;
  const { edgeFaults, edgeCosts } = tabulateEdges(graph);
  // Every path leaves from the last node. A state is the set of others visited, and the one visited last.
  const home = size - 1;
  const everyone = (1 << home) - 1;
  const faults = new Int16Array((everyone + 1) * size);
  const costs = new Float64Array(faults.length);
  const previous = new Uint8Array(faults.length);

  const arriveBest = (visited: number, to: number, state: number) => {
    let bestFaults = visited === 0 ? edgeFaults[home * size + to]! : 2 * size;
    let bestCost = edgeCosts[home * size + to]!;
    for (let rest = visited; rest !== 0; rest &= rest - 1) {
      const from = 31 - Math.clz32(rest & -rest);
      const newFaults = faults[visited * size + from]! + edgeFaults[from * size + to]!;
      const newCost = costs[visited * size + from]! + edgeCosts[from * size + to]!;
      if (newFaults < bestFaults || (newFaults === bestFaults && newCost < bestCost)) {
        bestFaults = newFaults;
        bestCost = newCost;
        previous[state] = from;
      }
    }
    faults[state] = bestFaults;
    costs[state] = bestCost;
  };

  for (let visited = 1; visited <= everyone; visited++) {
    for (let last = 0; last < home; last++) {
      if (visited & (1 << last)) arriveBest(visited ^ (1 << last), last, visited * size + last);
    }
    budget.spendOrThrow(2 * size);
  }
  arriveBest(everyone, home, everyone * size + home);

  const order = new Int32Array(size).fill(home);
  for (let place = home - 1, visited = everyone; place >= 0; place--) {
    const later = order[place + 1]!;
    order[place] = previous[visited * size + later]!;
    visited &= ~(1 << later);
  }
  return order;
}

function tabulateEdges(graph: Graph) {
  const { size } = graph;
  const edgeFaults = new Int16Array(size * size);
  const edgeCosts = new Float64Array(size * size);
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) {
      const cost = graph.trueCost(from, to);
      if (cost === Infinity) edgeFaults[from * size + to] = 1;
      else edgeCosts[from * size + to] = cost;
      if (graph.fixed.has(from, to)) edgeFaults[from * size + to] = -(size + 1);
    }
  }
  return { edgeFaults, edgeCosts };
}
