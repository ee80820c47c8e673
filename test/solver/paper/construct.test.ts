import { describe, expect, test } from "vitest";
import { doubleMst } from "../../../src/solver/paper/construct/double-mst.js";
import { greedyEdge, savings } from "../../../src/solver/paper/construct/merge-paths.js";
import { doubleEndedNearestNeighbor, nearestNeighbor } from "../../../src/solver/paper/construct/nearest-neighbor.js";
import { heuristicStart } from "../../../src/solver/paper/construct/starts.js";
import { range } from "../../support/instances.js";
import { legKey, legSetOf, paperRun, REQUESTS } from "../../support/paper-run.js";

const SIZE = 100;

/** Goes through all legs by rising key, and takes each that joins two components and that `fits`. */
function takeLegs(cities, keyOf, fits) {
  const component = new Map(cities.map((city) => [city, city]));
  const legs = cities.flatMap((a) => cities.filter((b) => b < a).map((b) => [a, b]));
  const taken = [];
  for (const [a, b] of legs.sort((x, y) => keyOf(...x) - keyOf(...y))) {
    const [kept, merged] = [component.get(a), component.get(b)];
    if (kept === merged || !fits(a, taken) || !fits(b, taken)) continue;
    for (const city of cities) if (component.get(city) === merged) component.set(city, kept);
    taken.push([a, b]);
  }
  return taken;
}

const isPathEnd = (city, taken) => taken.filter((leg) => leg.includes(city)).length < 2;

// With no two legs alike, each heuristic has just one right answer.
const untied = (size) => ({
  instance: {
    matrix: range(size).map((i) =>
      range(size).map((j) => 1 + ((Math.min(i, j) * size + Math.max(i, j)) ** 3 % 1_000_037)),
    ),
  },
});

describe.each(Object.entries({ ...REQUESTS, matrix: untied }))("on %s", (kind, request) => {
  const { run, distance, lengthOf } = paperRun(request(SIZE, 7));
  const expectLegs = (order, legs) => {
    expect([...order].sort((a, b) => a - b)).toEqual(range(SIZE));
    expect([...legSetOf(order)]).toEqual(expect.arrayContaining(legs.map((leg) => legKey(...leg))));
  };
  const nearestTo = (city, path) =>
    range(SIZE)
      .filter((other) => !path.includes(other))
      .sort((a, b) => distance(city, a) - distance(city, b))[0];

  test("greedy-edge takes the legs that sorting them all would", () => {
    expectLegs(greedyEdge(run), takeLegs(range(SIZE), distance, isPathEnd));
  });

  // Under these two metrics, savings tie whatever the points.
  const depots = /MAN|MAX/.test(kind) ? [] : [0, 41];
  test.each(depots)("savings from depot %d takes the legs that sorting all savings would", (depot) => {
    const loss = (a, b) => distance(a, b) - distance(depot, a) - distance(depot, b);
    expectLegs(savings(run, depot), takeLegs(range(SIZE).toSpliced(depot, 1), loss, isPathEnd));
  });

  test("nearest-neighbor always goes to the nearest", () => {
    const path = [9];
    while (path.length < SIZE) path.push(nearestTo(path.at(-1), path));
    expect([...nearestNeighbor(run, 9)]).toEqual(path);
  });

  test("the double-ended one extends the end with the nearer neighbour", () => {
    const path = [9];
    while (path.length < SIZE) {
      const [before, after] = [nearestTo(path[0], path), nearestTo(path.at(-1), path)];
      if (distance(path[0], before) < distance(path.at(-1), after)) path.unshift(before);
      else path.push(after);
    }
    expect(legSetOf(doubleEndedNearestNeighbor(run, 9))).toEqual(legSetOf(path));
  });

  test("double-mst is a walk of the minimum spanning tree, and within twice its length where detours never pay", () => {
    const tree = takeLegs(range(SIZE), distance, () => true);
    const treeLegs = new Set(tree.map((leg) => legKey(...leg)));
    const [root, ...rest] = doubleMst(run);
    const trail = [root];
    for (const city of rest) {
      while (trail.length > 0 && !treeLegs.has(legKey(trail.at(-1), city))) trail.pop();
      expect(trail.length).toBeGreaterThan(0);
      trail.push(city);
    }
    const treeLength = tree.reduce((sum, leg) => sum + distance(...leg), 0);
    if (request !== untied) expect(lengthOf([root, ...rest])).toBeLessThanOrEqual(2 * treeLength);
  });
});

test("the heuristic start is one greedy tour, one double-MST tour, then the other three from random stops", () => {
  const { run, lengthOf } = paperRun(REQUESTS.points(40, 1));
  const weights = range(32)
    .map(heuristicStart(run))
    .map(({ weight }) => weight);
  expect(weights.splice(0, 2)).toEqual([lengthOf(greedyEdge(run)), lengthOf(doubleMst(run))]);
  [savings, doubleEndedNearestNeighbor, nearestNeighbor].forEach((heuristic, turn) => {
    const own = weights.filter((_, i) => i % 3 === turn);
    expect(range(40).map((stop) => lengthOf(heuristic(run, stop)))).toEqual(expect.arrayContaining(own));
    expect(new Set(own).size).toBeGreaterThan(1);
  });
});
