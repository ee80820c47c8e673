import { greedyTour } from "../construct/greedy.js";
import type { Outcome, SearchContext } from "../context.js";
import { findCandidates } from "../graph/candidates.js";
import { WorkingTour } from "../tour/working-tour.js";
import { DirectedSearch } from "./directed.js";
import { DoubleBridge } from "./double-bridge.js";
import type { MoveSearch } from "./move-search.js";
import { OrOptSearch } from "./or-opt.js";

export interface ChainedSettings {
  readonly candidates: number;
  readonly depth: number;
  readonly walk: number;
}

/** After this many fruitless kicks a node, the tour is taken to be stuck, and is shaken harder. */
const KICKS_PER_NODE_UNTIL_STUCK = 2;
const KICKS_PER_SHAKE = 10;
/** After this many a node with no new best tour, more search is unlikely to pay. */
const KICKS_PER_NODE_UNTIL_STALLED = 30;

/** Chained Lin-Kernighan: descend, then kick and descend again, keeping what is no worse. */
export function chainedLinKernighan(context: SearchContext, first: Int32Array, settings: ChainedSettings): Outcome {
  const { graph, budget, incumbent, random } = context;
  if (budget.stopped) return "stopped";
  const candidates = findCandidates(graph, settings.candidates, budget);
  const greedy = greedyTour(graph, candidates.outgoing, budget);
  const tour = new WorkingTour(graph, incumbent.offerBuilt(greedy) < graph.tourWeight(first) ? greedy : first);
  const moves = graph.directed
    ? new DirectedSearch(graph, candidates, tour, budget, Math.ceil(settings.depth / 2))
    : new OrOptSearch(graph, candidates.outgoing, tour, budget, settings.depth);
  const bridge = new DoubleBridge(context, candidates.outgoing, tour, settings.walk);

  for (let node = 0; node < graph.size; node++) tour.changed.push(node);
  while (tour.changed.length > 0 && !budget.stopped) {
    if (moves.improveAt(tour.changed.pop())) budget.countEvaluation();
    incumbent.offer(tour, tour.weight);
  }

  for (let sinceGain = 0, sinceBest = 0; !budget.stopped; sinceGain++, sinceBest++) {
    if (context.endWhenStalled && sinceBest > KICKS_PER_NODE_UNTIL_STALLED * graph.size) return "stalled";
    const before = tour.weight;
    const stuck = sinceGain > KICKS_PER_NODE_UNTIL_STUCK * graph.size;
    if (stuck) incumbent.flush();
    tour.checkpoint();
    for (let kicks = stuck ? KICKS_PER_SHAKE : 1; kicks > 0; kicks--) bridge.kick(random.below(graph.size));
    budget.countEvaluation();
    repair(context, moves, tour, before);
    if (stuck || tour.weight < before) sinceGain = 0;
    else if (tour.weight > before) tour.rollBack();
    if (tour.weight < incumbent.weight) sinceBest = 0;
    incumbent.offer(tour, tour.weight);
  }
  return "stopped";
}

function repair({ budget }: SearchContext, moves: MoveSearch, tour: WorkingTour, weightBeforeKick: number): void {
  // Back at the old weight, the kick was almost surely undone, and looking further would find nothing.
  while (tour.changed.length > 0 && tour.weight !== weightBeforeKick && !budget.stopped) {
    if (moves.improveAt(tour.changed.pop())) budget.countEvaluation();
  }
  tour.changed.clear();
}
