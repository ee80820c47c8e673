import { finishTour, firstStop } from "../construct/route.js";
import type { LocalSearch, Run, Start } from "../run.js";
import { Ant, type AntSettings } from "./ant.js";
import { Pheromones } from "./pheromones.js";

export interface ColonySettings extends AntSettings {
  /** k and m. */
  readonly population: number;
  readonly ants: number;
}

/** Population-based ACO: m ants follow the pheromones of k tours, and the best of them replaces the oldest tour. */
export function populationAco(run: Run, start: Start, improve: LocalSearch, settings: ColonySettings): void {
  const pheromones = new Pheromones(run.graph.size, settings.population);
  for (let i = 0; i < settings.population; i++) pheromones.replaceOldest(improve(start()).order);

  const ant = new Ant(run, pheromones, settings);
  const sendAnt = () => improve(finishTour(run, ant.walk(firstStop(run))));
  while (!run.isStalled) {
    let best = sendAnt();
    for (let i = 1; i < settings.ants; i++) {
      const tour = sendAnt();
      if (tour.weight < best.weight) best = tour;
    }
    pheromones.replaceOldest(best.order);
  }
}
