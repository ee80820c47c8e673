import { describe, expect, test } from "vitest";
import { SearchStopped } from "../../../src/solver/core/budget.js";
import { randomStart } from "../../../src/solver/paper/construct/starts.js";
import { Ant } from "../../../src/solver/paper/global/ant.js";
import { EdgeCrossover } from "../../../src/solver/paper/global/edge-crossover.js";
import { evolve } from "../../../src/solver/paper/global/evolution.js";
import { mutate } from "../../../src/solver/paper/global/mutation.js";
import { populationAco } from "../../../src/solver/paper/global/paco.js";
import { Pheromones } from "../../../src/solver/paper/global/pheromones.js";
import { range } from "../../support/instances.js";
import { legKey, legSetOf, movesFrom, newLegs, paperRun, REQUESTS } from "../../support/paper-run.js";

const asItIs = (solution) => solution;
const nameOf = (order) => [...legSetOf(order)].sort().join();

test("edge crossover takes a foreign edge only at a dead end, and otherwise the neighbour with the fewest left", () => {
  const { run } = paperRun(REQUESTS.points(50, 1));
  const crossover = new EdgeCrossover(50, run.random);
  const start = randomStart(run);
  let deadEnds = 0;
  for (let round = 0; round < 60; round++) {
    const mother = start();
    const father = round % 2 === 0 ? start() : mutate(run, mutate(run, mother));
    const child = [...crossover.cross(mother.order, father.order)];
    expect(child.toSorted((a, b) => a - b)).toEqual(range(50));
    const parental = new Set([...legSetOf(mother.order), ...legSetOf(father.order)]);
    for (let place = 1; place < 50; place++) {
      const waysOn = (city) => child.slice(place).filter((other) => parental.has(legKey(city, other)));
      const ways = waysOn(child[place - 1]);
      const fewest = Math.min(...ways.map((city) => waysOn(city).length));
      if (ways.length === 0) deadEnds++;
      else expect(ways.filter((city) => waysOn(city).length === fewest)).toContain(child[place]);
    }
  }
  expect(deadEnds).toBeGreaterThan(0);
});

test("mutation makes the moves of MNS, all of them and no other, at their true weights", () => {
  const { run, lengthOf } = paperRun(REQUESTS.matrix(9, 2));
  const parent = randomStart(run)();
  const children = range(4000).map(() => mutate(run, parent));
  expect(children.map(({ weight }) => weight)).toEqual(children.map(({ order }) => lengthOf(order)));
  const moves = [...movesFrom([...parent.order])].map(([, order]) => nameOf(order));
  expect(new Set(children.map(({ order }) => nameOf(order)))).toEqual(new Set(moves));
});

describe.each([
  ["plus", true],
  ["comma", false],
])("a %s EA", (_, parentsCompete) => {
  const settings = { parents: 2, offspring: 6, parentsCompete, crossoverRate: 0 };

  test("breeds from the best μ that it may choose", () => {
    const { run, tours } = paperRun(REQUESTS.points(24, 3), { evaluations: 6 * 50 });
    expect(() => evolve(run, randomStart(run), asItIs, settings)).toThrow(SearchStopped);
    const generations = range(50).map((i) => tours.slice(6 * i, 6 * i + 6));
    const movesApart = [];
    let parents = [];
    for (const offspring of generations) {
      const sources = parents.map(
        ({ order }) => new Set([...movesFrom(order)].map(([, moved]) => moved.reduce(hashLegs, 0))),
      );
      if (parents.length > 0)
        movesApart.push(...offspring.map(({ order }) => sources.some((known) => known.has(order.reduce(hashLegs, 0)))));
      parents = [...offspring, ...(parentsCompete ? parents : [])].sort((a, b) => a.weight - b.weight).slice(0, 2);
    }
    expect(movesApart).toEqual(range(6 * 49).map(() => true));
  });

  test("with a local search improves every new tour before it makes the next", () => {
    const { run, tours } = paperRun(REQUESTS.points(20, 3), { evaluations: 40 });
    const madeSoFar = [];
    const improve = (solution) => madeSoFar.push(tours.length) && solution;
    expect(() => evolve(run, randomStart(run), improve, { ...settings, crossoverRate: 1 })).toThrow(SearchStopped);
    expect(madeSoFar).toEqual(range(39).map((i) => i + 1));
  });
});

/** Folds a tour into a number that depends on its legs alone. */
function hashLegs(hash, city, place, order) {
  return hash + (((city + 3) * (order.at(place - 1) + 3) + 7 * (city + order.at(place - 1))) ** 3 % 1_000_000_007);
}

/** The paper's pheromone and appeal, from the tours themselves. */
function colonyOf(population, { distance, size, run }, beta = 5) {
  const legSets = population.map(legSetOf);
  const least = 1 / (size - 1);
  const pheromone = (a, b) =>
    least + ((1 - least) * legSets.filter((legs) => legs.has(legKey(a, b))).length) / population.length;
  return { pheromone, appeal: (a, b) => pheromone(a, b) / (distance(a, b) + run.graph.weightOffset) ** beta };
}

describe("PACO", () => {
  test("pheromones equal those recomputed from the newest k tours", () => {
    const made = paperRun(REQUESTS.points(10, 4));
    const pheromones = new Pheromones(10, 3);
    const orders = range(12)
      .map(randomStart(made.run))
      .map(({ order }) => order);
    orders.forEach((order, i) => {
      pheromones.replaceOldest(order);
      if (i < 2) return;
      const { pheromone } = colonyOf(orders.slice(i - 2, i + 1), made);
      for (const a of range(10)) {
        const row = pheromones.neighbours.subarray(a * pheromones.rowLength, (a + 1) * pheromones.rowLength);
        for (const b of range(10))
          expect(pheromones.level(row.filter((city) => city === b).length)).toBeCloseTo(pheromone(a, b), 12);
      }
    });
  });

  test.each(["points", "clusters", "matrix"])(
    "on %s, ants that always exploit follow the best of each round",
    (kind) => {
      const [population, ants, rounds, size] = [3, 4, 8, 90];
      const made = paperRun(REQUESTS[kind](size, 5), { evaluations: population + ants * rounds });
      const settings = { population, ants, alpha: 1, beta: 5, q0: 1 };
      expect(() => populationAco(made.run, randomStart(made.run), asItIs, settings)).toThrow(SearchStopped);
      const kept = made.tours.splice(0, population).map(({ order }) => order);
      for (let round = 0; round < rounds; round++) {
        const { appeal } = colonyOf(kept.slice(-population), made);
        const walks = made.tours.splice(0, ants);
        for (const { order } of walks) {
          const shortfalls = range(size - 1).map(
            (i) =>
              appeal(order[i], order[i + 1]) / Math.max(...order.slice(i + 1).map((city) => appeal(order[i], city))),
          );
          expect(Math.min(...shortfalls)).toBeCloseTo(1, 9);
        }
        kept.push(walks.sort((a, b) => a.weight - b.weight)[0].order);
      }
      expect(newLegs(kept[0], kept.at(-1)).length).toBeGreaterThan(size / 2);
    },
  );

  test("an ant that explores draws each city in proportion to its appeal, the far ones too", () => {
    const [size, walks] = [30, 20_000];
    const made = paperRun(REQUESTS.points(size, 6));
    const pheromones = new Pheromones(size, 2);
    const population = range(2)
      .map(randomStart(made.run))
      .map(({ order }) => order);
    for (const order of population) pheromones.replaceOldest(order);
    const ant = new Ant(made.run, pheromones, { alpha: 1, beta: 1, q0: 0 });
    const counts = range(size).fill(0);
    for (let walk = 0; walk < walks; walk++) counts[ant.walk(0)[1]]++;

    const appeals = range(size).map((city) => (city === 0 ? 0 : colonyOf(population, made, 1).appeal(0, city)));
    const expected = appeals.map((appeal) => (walks * appeal) / appeals.reduce((sum, each) => sum + each));
    const chiSquare = expected.slice(1).reduce((sum, count, i) => sum + (counts[i + 1] - count) ** 2 / count, 0);
    // The 99.9th percentile for 28 degrees of freedom.
    expect(chiSquare).toBeLessThan(56.9);
  });
});
