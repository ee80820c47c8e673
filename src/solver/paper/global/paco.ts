/**
 * Population-based ant colony optimization (PACO; the paper's section II-D). In each round m ants build tours, and the
 * best replaces the oldest of k tours. An edge's pheromone depends only on how many of those k hold it.
 *
 * Where the paper is silent, the first k tours come from `start`. The ants choose as the paper's do, but do not weigh
 * every node to do so (ant.ts).
 */

import { finishTour, firstNode } from "../construct/route.js";
import type { LocalSearch, Run, Start } from "../run.js";
import { Ant, type AntSettings } from "./ant.js";
import { Pheromones } from "./pheromones.js";

export interface ColonySettings extends AntSettings {
  /** k and m. */
  readonly population: number;
  readonly ants: number;
}

export function populationAco(run: Run, start: Start, improve: LocalSearch, settings: ColonySettings): void {
  const pheromones = new Pheromones(run.graph.size, settings.population);
  for (let i = 0; i < settings.population; i++) pheromones.replaceOldest(improve(start()).order);

  const ant = new Ant(run, pheromones, settings);
  const sendAnt = () => improve(finishTour(run, ant.walk(firstNode(run))));
  while (!run.isStalled) {
    let best = sendAnt();
    for (let i = 1; i < settings.ants; i++) {
      const tour = sendAnt();
      if (tour.weight < best.weight) best = tour;
    }
    pheromones.replaceOldest(best.order);
  }
}
