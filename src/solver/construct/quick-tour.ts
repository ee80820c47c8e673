import type { Budget } from "../core/budget.js";
import { identityOrder } from "../core/orders.js";
import type { Graph } from "../graph/graph.js";

/**
 * A fair tour in about the time that reading took: a Hilbert curve through points, or nearest neighbour on a matrix.
 */
export function quickTour(graph: Graph, budget: Budget): Int32Array {
  // Points are numbered along the curve already.
  const order = identityOrder(graph.size);
  for (let place = 1; graph.isMatrix && place < graph.stopCount; place++) {
    bringNearestTo(place, order, graph);
    budget.spendOrThrow(graph.stopCount - place);
  }
  return graph.fixed.arrange(order);
}

function bringNearestTo(place: number, order: Int32Array, graph: Graph): void {
  const row = graph.rowOf(order[place - 1]!);
  let nearest = place;
  let lightest = row[order[place]!]!;
  for (let other = place + 1; other < graph.stopCount; other++) {
    const weight = row[order[other]!]!;
    if (weight < lightest) {
      lightest = weight;
      nearest = other;
    }
  }
  const next = order[nearest]!;
  order[nearest] = order[place]!;
  order[place] = next;
}
