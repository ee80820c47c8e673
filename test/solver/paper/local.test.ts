import { describe, expect, test } from "vitest";
import { SearchStopped } from "../../../src/solver/core/budget.js";
import { randomStart } from "../../../src/solver/paper/construct/starts.js";
import { linKernighan } from "../../../src/solver/paper/local/lin-kernighan.js";
import { mixed } from "../../../src/solver/paper/local/mixed.js";
import { multiNeighborhoodSearch } from "../../../src/solver/paper/local/mns.js";
import { withRestarts } from "../../../src/solver/paper/local/restarts.js";
import { tabuSearch } from "../../../src/solver/paper/local/tabu.js";
import { NeighbourScan } from "../../../src/solver/paper/near/neighbour-scan.js";
import { range } from "../../support/instances.js";
import { legSetOf, movesFrom, newLegs, paperRun, REQUESTS } from "../../support/paper-run.js";

const KINDS = Object.keys(REQUESTS);

function improvingMoves({ lengthOf }, order) {
  const length = lengthOf(order);
  return [...movesFrom([...order])].filter(([, moved]) => lengthOf(moved) < length).map(([kind]) => kind);
}

function expectEachMoveGainsWhatItClaims({ tours, lengthOf }) {
  expect(tours.length).toBeGreaterThan(5);
  expect(tours.map(({ weight }) => weight)).toEqual(tours.map(({ order }) => lengthOf(order)));
  expect(tours.filter(({ weight }, i) => weight >= tours[i - 1]?.weight)).toEqual([]);
}

describe("MNS", () => {
  test.each(KINDS)("on %s it ends with no improving move, also when it goes on from earlier scans", (kind) => {
    const made = paperRun(REQUESTS[kind](32, 1));
    const descend = multiNeighborhoodSearch(made.run);
    let solution = randomStart(made.run)();
    expect(new Set(improvingMoves(made, solution.order)).size).toBe(4);
    for (let round = 0; round < 25; round++) {
      const order = descend(solution).order.slice();
      expect(improvingMoves(made, order)).toEqual([]);
      made.run.random.shuffle(order.subarray(round, round + 4 + round));
      solution = made.run.built(order);
    }
  });

  test.each([2 ** 20, 40])(
    "with a queue of %d, each move gains what it was queued for, and none is left",
    (longest) => {
      const made = paperRun(REQUESTS.points(70, 2));
      const { order } = multiNeighborhoodSearch(made.run, longest)(randomStart(made.run)());
      expectEachMoveGainsWhatItClaims(made);
      expect(improvingMoves(made, order)).toEqual([]);
    },
  );

  test.each([2 ** 20, 40])("with a queue of %d, the first move is the best of all", (longest) => {
    const { run, tours, lengthOf } = paperRun(REQUESTS.matrix(40, 3));
    multiNeighborhoodSearch(run, longest)(randomStart(run)());
    expect(tours[1].weight).toBe(Math.min(...[...movesFrom(tours[0].order)].map(([, moved]) => lengthOf(moved))));
  });

  test("one scan serves many moves, and a small change is not scanned whole", () => {
    const { run, tours, size } = paperRun(REQUESTS.points(400, 4));
    const descend = multiNeighborhoodSearch(run);
    const order = descend(randomStart(run)()).order.slice();
    const pairs = (size * (size - 1)) / 2;
    const descent = run.budget.distanceEvaluations;
    expect(descent).toBeLessThan((pairs * tours.length) / 10);
    order.subarray(100, 104).reverse();
    descend(run.built(order));
    expect(run.budget.distanceEvaluations - descent).toBeLessThan(pairs / 4);
  });
});

describe("LK", () => {
  test.each(KINDS)("on %s it ends 2-optimal, and each move gains what it claims", (kind) => {
    for (const seed of [1, 2, 3]) {
      const made = paperRun(REQUESTS[kind](60, seed), { seed });
      const { order } = linKernighan(made.run)(randomStart(made.run)());
      expectEachMoveGainsWhatItClaims(made);
      expect(improvingMoves(made, order)).not.toContain("reverse");
    }
  });

  test("it improves a tour that no exchange of three edges can, by exchanging more", () => {
    const { run, tours, distance } = paperRun(REQUESTS.matrix(30, 1));
    const cuts = range(30).flatMap((k) => range(k).flatMap((j) => range(j).map((i) => [i + 1, j + 1, k + 1])));
    const betterByThreeEdges = (order) => {
      for (const [i, j, k] of cuts) {
        const [b, c] = [order.slice(i, j), order.slice(j, k)];
        const joints = (x, y) =>
          distance(order[i - 1], x[0]) + distance(x.at(-1), y[0]) + distance(y.at(-1), order[k % 30]);
        for (const x of [b, b.toReversed()]) {
          for (const y of [c, c.toReversed()]) {
            if (joints(x, y) < joints(b, c)) return order.toSpliced(i, k - i, ...x, ...y);
            if (joints(y, x) < joints(b, c)) return order.toSpliced(i, k - i, ...y, ...x);
          }
        }
      }
    };
    const exchanged = range(8).flatMap(() => {
      let order = [...randomStart(run)().order];
      for (let better = order; better; better = betterByThreeEdges(order)) order = better;
      const threeOptimal = run.built(Int32Array.from(order));
      tours.length = 0;
      linKernighan(run)(threeOptimal);
      return tours.length === 0 ? [] : newLegs(order, tours[0].order).length;
    });
    expect(exchanged.length).toBeGreaterThan(2);
    expect(Math.min(...exchanged)).toBeGreaterThan(3);
    expect(Math.max(...exchanged)).toBeGreaterThan(5);
  });

  test.each(KINDS)("on %s its scan of neighbours leaves none out, the end of an open route included", (kind) => {
    const { run, distance, size } = paperRun({ ...REQUESTS[kind](120, 5), route: { open: true } });
    const scan = new NeighbourScan(run);
    for (const owner of range(size)) {
      const weights = range(size)
        .flatMap((other) => (other === owner ? [] : distance(owner, other)))
        .sort((a, b) => a - b);
      const limit = weights[owner % weights.length] + 1;
      const found = new Map();
      for (scan.open(owner); scan.next(limit); ) found.set(scan.node, distance(owner, scan.node));
      expect([...found.values()]).toEqual(weights.filter((weight) => weight < limit));
    }
  });
});

test("a restart shuffles 4 to n - 2 cities of the best tour, which a result as short replaces", () => {
  const { run } = paperRun(REQUESTS.points(12, 1), { evaluations: 3000 });
  const seen = [];
  const results = [];
  const descend = ({ order }) => {
    seen.push([...order]);
    results.push({ order, weight: results.length % 3 === 0 ? 5 : 6 });
    return results.at(-1);
  };
  expect(() => withRestarts(run, randomStart(run), descend)).toThrow(SearchStopped);
  // The shuffled part comes first, and the rest stays as it was.
  const partLengths = seen.slice(1).map((order, i) => {
    const best = [...results[i - (i % 3)].order];
    const turn = best.indexOf(order.at(-1)) + 1;
    return order.findLastIndex((city, place) => city !== best[(place + turn) % 12]) + 1;
  });
  expect(Math.max(...partLengths)).toBe(10);
  expect(partLengths.filter((length) => length === 4).length).toBeGreaterThan(3000 / 10);
  expect(partLengths.filter((length) => length < 4).length).toBeLessThan(3000 / 15);
});

test("the mixed search is mostly MNS at first, and mostly LK later", () => {
  const search = mixed(
    paperRun(REQUESTS.points(5, 1)).run,
    () => 0,
    () => 1,
    1000,
  );
  const draws = range(20_000).map(search);
  const lateShare = (first, end) => draws.slice(first, end).filter(Boolean).length / (end - first);
  expect(lateShare(0, 200)).toBeLessThan(0.25);
  expect(lateShare(800, 1200)).toBeCloseTo(0.5, 1);
  expect(lateShare(15_000, 20_000)).toBeGreaterThan(0.85);
});

test("tabu search climbs out of a local optimum by the least bad move, and does not undo it", () => {
  const { run, tours, lengthOf } = paperRun(REQUESTS.points(40, 6), { evaluations: 600 });
  expect(() => tabuSearch(run, randomStart(run), 0.3)).toThrow(SearchStopped);
  expect(tours.map(({ weight }) => weight)).toEqual(tours.map(({ order }) => lengthOf(order)));
  const climb = tours.findIndex(({ weight }, i) => weight > tours[i - 1]?.weight);
  const optimum = tours[climb - 1];
  const others = [...movesFrom(optimum.order)].filter(([, moved]) => newLegs(optimum.order, moved).length > 0);
  expect(tours[climb].weight).toBe(Math.min(...others.map(([, moved]) => lengthOf(moved))));

  let best = optimum.weight;
  for (let step = climb; step < tours.length; step++) {
    // The shortest tenure is 6 steps.
    const recent = tours.slice(Math.max(climb - 1, step - 6), step).flatMap(({ order }) => [...legSetOf(order)]);
    const returned = newLegs(tours[step - 1].order, tours[step].order).filter((leg) => recent.includes(leg));
    if (tours[step].weight >= best) expect(returned).toEqual([]);
    best = Math.min(best, tours[step].weight);
  }
  expect(best).toBeLessThan(optimum.weight);
});
