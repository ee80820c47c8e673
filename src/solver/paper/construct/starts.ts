import { identityOrder } from "../../core/orders.js";
import type { Run, Solution, Start } from "../run.js";
import { doubleMst } from "./double-mst.js";
import { greedyEdge, savings } from "./merge-paths.js";
import { doubleEndedNearestNeighbor, nearestNeighbor } from "./nearest-neighbor.js";
import { finishTour, firstStop } from "./route.js";

/** Each makes a round trip of the stops. Those that need a depot or a first stop are handed one. */
const heuristics = {
  "greedy-edge": greedyEdge,
  "double-mst": doubleMst,
  savings,
  "double-ended-nearest-neighbor": doubleEndedNearestNeighbor,
  "nearest-neighbor": nearestNeighbor,
} satisfies Record<string, (run: Run, stop: number) => Int32Array>;

export type Heuristic = keyof typeof heuristics;

export function construct(run: Run, heuristic: Heuristic, stop = firstStop(run)): Solution {
  return finishTour(run, heuristics[heuristic](run, stop));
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

/** The `h` in a name: the two heuristics that have only one tour to give, then the others from random stops. */
export function heuristicStart(run: Run): Start {
  let made = 0;
  return () => {
    const heuristic = ONCE[made] ?? IN_TURN[(made - ONCE.length) % IN_TURN.length]!;
    made++;
    return construct(run, heuristic, run.random.below(run.graph.stopCount));
  };
}
