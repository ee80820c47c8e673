import type { Candidates } from "../candidates/candidate-list.js";
import { greedyTour } from "../construct/greedy.js";
import type { Tools } from "../core/tools.js";
import { Descent } from "../lk/descent.js";
import { DoubleBridge } from "../lk/double-bridge.js";
import type { WorkingTour } from "../tour/working-tour.js";
import type { Individual } from "./individual.js";

const DEPTH = 4;
/** Greedy tours all join clusters in much the same way. So beyond this many, initial tours are also kicked. */
const UNKICKED_TOURS = 16;
const NODES_PER_KICK = 40;
const MOST_KICKS = 20;
const LONGEST_WALK = 100;

/** The individual at `index` of a new population: a noisy greedy tour, taken to a local optimum. */
export function initialTour(tools: Tools, candidates: Candidates, elite: Individual, index: number): WorkingTour {
  const { graph, budget, random } = tools;
  const descent = new Descent(tools, candidates, greedyTour(graph, candidates.outgoing, budget, random), DEPTH);
  const { tour } = descent;
  // One-way costs leave so few good moves that none should be ruled out.
  if (!graph.directed) tour.bestPositions = elite.positions;
  descent.descend();
  if (index < UNKICKED_TOURS) return tour;
  const before = tour.weight;
  const bridge = new DoubleBridge(tools, candidates.outgoing, tour, LONGEST_WALK);
  for (let left = Math.min(MOST_KICKS, graph.size / NODES_PER_KICK); left > 0 && !budget.stopped; left--)
    bridge.kick(bridge.drawCentre());
  descent.repair(before);
  return tour;
}
