import { identityOrder } from "../../core/orders.js";
import type { Run, Solution, Start } from "../run.js";
import { doubleMst } from "./double-mst.js";
import { greedyEdge, savings } from "./merge-paths.js";
import { doubleEndedNearestNeighbor, nearestNeighbor } from "./nearest-neighbor.js";
import { finishTour, firstNode } from "./route.js";

/** Each makes a round trip of the nodes. Those that need a depot or a first node are handed one. */
const heuristics = {
  "greedy-edge": greedyEdge,
  "double-mst": doubleMst,
  savings,
  "double-ended-nearest-neighbor": doubleEndedNearestNeighbor,
  "nearest-neighbor": nearestNeighbor,
} satisfies Record<string, (run: Run, node: number) => Int32Array>;

export type Heuristic = keyof typeof heuristics;

export function construct(run: Run, heuristic: Heuristic, node = firstNode(run)): Solution {
  return finishTour(run, heuristics[heuristic](run, node));
}

export function randomStart(run: Run): Start {
  return () => {
    const order = identityOrder(run.graph.size);
    run.random.shuffle(order);
    return run.built(order);
  };
}

const ONCE: readonly Heuristic[] = ["greedy-edge", "double-mst"];
const IN_TURN: readonly Heuristic[] = ["savings", "double-ended-nearest-neighbor", "nearest-neighbor"];

/** The `h` in a name: first the two heuristics that always give the same tour, then the others from random nodes. */
export function heuristicStart(run: Run): Start {
  let made = 0;
  return () => {
    const heuristic = ONCE[made] ?? IN_TURN[(made - ONCE.length) % IN_TURN.length]!;
    made++;
    return construct(run, heuristic, run.random.below(run.graph.stopCount));
  };
}
