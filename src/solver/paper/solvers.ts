import { givenTour } from "../construct/given-tour.js";
import type { SearchContext, Solver } from "../core/context.js";
import { solveExactly } from "../exact/solve-exactly.js";
import { doubleEndedNearestNeighbor } from "./construct/nearest-neighbor.js";
import { construct, type Heuristic } from "./construct/starts.js";
import { FEWEST_NODES } from "./local/restarts.js";
import { Run, type Solution, type Start } from "./run.js";

/** The yardstick of normalized time is run several times below this size, where one run is too quick to time. */
const STOPS_TO_TIME = 2000;
const MOST_TIMINGS = 3;

/**
 * Makes a Solver of a search that runs until it is stopped or stalls. The caller's order, if any, is its first start.
 */
export function searchSolver(startOf: (run: Run) => Start, search: (run: Run, start: Start) => void): Solver {
  return (context) => {
    const { run, given } = beginRun(context);
    if (run.graph.size < FEWEST_NODES) return solveExactly(context);
    const start = startOf(run);
    const waiting = given === undefined ? [] : [given];
    search(run, () => waiting.pop() ?? start());
    return "stalled";
  };
}

export function heuristicSolver(heuristic: Heuristic): Solver {
  return (context) => {
    construct(beginRun(context).run, heuristic);
    return "exhausted";
  };
}

function beginRun(context: SearchContext): { run: Run; given: Solution | undefined } {
  const { graph, budget, initialOrder } = context;
  const run = new Run(context);
  const timings = Math.min(MOST_TIMINGS, Math.ceil(STOPS_TO_TIME / graph.size));
  budget.startMeasuring(() => doubleEndedNearestNeighbor(run, 0), timings);
  return { run, given: initialOrder && run.built(givenTour(graph, initialOrder, budget)) };
}
