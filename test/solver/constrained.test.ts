import { describe, expect, test } from "vitest";
import { Random } from "../../src/solver/core/random.js";
import { solveByAnnealing } from "../support/annealing.js";
import { evaluateHere, faultOf, solveHere } from "../support/in-thread.js";
import { permutations, randomMatrix, randomStops, range } from "../support/instances.js";
import { drive, keepsOrder, randomRequest } from "../support/rules.js";

const ORDERS_BY_SIZE = range(9).map((size) => [...permutations(range(size))]);

function bestOfEveryOrder(request) {
  let best = Infinity;
  for (const order of ORDERS_BY_SIZE[request.instance.stops.length]) {
    if (!keepsOrder(request.route, order)) continue;
    const { feasible, objective } = drive(request, order);
    if (feasible) best = Math.min(best, objective);
  }
  return best;
}

/** Undefined where the request is refused as impossible. */
function solveIfPossible(request) {
  try {
    return solveHere(request);
  } catch (error) {
    if (error.fault?.reason !== "IMPOSSIBLE_ROUTE") throw error;
  }
}

function expectHonest(request, tour, note) {
  const driven = drive(request, tour.order);
  expect(tour.violations.length === 0, note).toBe(driven.feasible);
  if (driven.cost === undefined) return;
  expect(tour.cost, note).toBeCloseTo(driven.cost, 6);
  if (tour.finishTime === undefined) return;
  const times = driven.visits.flatMap(({ arrival, serviceStart, departure }) => [arrival, serviceStart, departure]);
  expect([...tour.times, tour.finishTime], note).toEqual(
    [...times, driven.finishTime].map((time) => expect.closeTo(time, 6)),
  );
}

test("with all rules mixed on up to 8 stops, both searches agree with trying every order", () => {
  const seen = { feasible: 0, infeasible: 0, refused: 0 };
  for (let seed = 1; seed <= 640; seed++) {
    const request = { ...randomRequest(new Random(seed), 1 + (seed % 8)), seed, limits: { evaluations: 1000 } };
    const best = bestOfEveryOrder(request);
    for (const isExact of [true, false]) {
      const note = `seed ${seed}, ${isExact ? "exact" : "heuristic"}`;
      const bounded = { ...request, bound: true };
      const tour = isExact ? solveIfPossible(bounded) : solveByAnnealing(bounded, solveIfPossible);
      expect(tour?.violations.length === 0 ? tour.objective : Infinity, note).toBeCloseTo(best, 6);
      seen[tour === undefined ? "refused" : best < Infinity ? "feasible" : "infeasible"]++;
      if (tour === undefined) continue;
      expectHonest(request, tour, note);
      expect(tour.lowerBound ?? -Infinity, note).toBeLessThanOrEqual(best + 1e-9);
      if (isExact) expect(tour.stopReason, note).toBe(best < Infinity ? "OPTIMAL" : "EXHAUSTED");
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(50);
});

test("on more stops, each tour's schedule and verdict are right, and Evaluate gives the same", () => {
  for (let seed = 1; seed <= 60; seed++) {
    const request = { ...randomRequest(new Random(seed), 15 + seed), seed, limits: { evaluations: 300 } };
    const tour = solveIfPossible(request);
    if (tour === undefined) continue;
    expectHonest(request, tour, `seed ${seed}`);
    const { cost, times, finishTime, violations } = tour;
    expect(evaluateHere({ ...request, initialOrder: tour.order })).toMatchObject({
      cost,
      times,
      finishTime,
      violations,
    });
  }
});

/** Each stop has a window round the time at which the stops' own order, reversed, reaches it. */
function aroundKnownRoute(count, slack) {
  const known = [0, ...range(count).slice(1).reverse()];
  const request = { instance: { stops: randomStops(count), speed: 1 }, route: {}, seed: 1 };
  drive(request, known).visits.forEach(({ arrival }, place) => {
    const windows = [
      { earliest: arrival - slack * ((place * 0.37) % 1), latest: arrival + slack * ((place * 0.61) % 1) },
    ];
    if (place > 0) request.instance.stops[known[place]].windows = windows;
  });
  return { request, known };
}

describe("the search for rules", () => {
  const limits = { evaluations: 3000 };

  test("finds a feasible tour of 200 stops with tight windows, and the same one again", () => {
    const { request, known } = aroundKnownRoute(200, 4000);
    const tour = solveHere({ ...request, limits });
    expect(tour.violations).toEqual([]);
    expect(tour.cost).toBeLessThan(0.9 * drive(request, known).cost);
    expect(solveHere({ ...request, limits }).order).toEqual(tour.order);
  });

  test("blames only the stop whose window has passed", () => {
    const { request } = aroundKnownRoute(40, 4000);
    request.instance.stops[17].windows = [{ latest: -1 }];
    for (const stop of request.instance.stops) if (stop.windows?.[0].latest > 0) stop.windows[0].latest += 3000;
    expect(solveHere({ ...request, limits }).violations).toMatchObject([{ kind: "LATE", stop: 17 }]);
  });

  test("has new stops in the initial order after one evaluation, and keeps the rest as it was", () => {
    const { request, known } = aroundKnownRoute(60, 500);
    const initialOrder = known.filter((stop) => stop % 10 !== 5);
    const tour = solveHere({ ...request, initialOrder, limits: { evaluations: 1 } });
    expect(tour.violations).toEqual([]);
    expect(tour.order.filter((stop) => stop % 10 !== 5)).toEqual(initialOrder);
  });

  test("ends by itself with no limit, and at a target for the finish time", () => {
    const { request, known } = aroundKnownRoute(30, 3000);
    expect(solveHere(request).stopReason).toBe("STALLED");
    const targetCost = drive(request, known).finishTime;
    const tour = solveHere({ ...request, route: { objective: "FINISH_TIME" }, limits: { ...limits, targetCost } });
    expect([tour.stopReason, tour.finishTime <= targetCost]).toEqual(["TARGET_REACHED", true]);
  });

  test("keeps pick-ups before drop-offs on more stops than it tabulates", () => {
    const precedences = range(700).map((pair) => ({ before: 2 * pair + 2, after: 2 * pair + 1 }));
    const request = { instance: { stops: randomStops(1600) }, route: { precedences }, limits };
    expect(drive(request, solveHere(request).order).feasible).toBe(true);
  });
});

describe("a prefix", () => {
  const prefix = [7, 30, 2, 11];
  test.each(["auto", "CLK", "EAX", "branch-and-bound", "LK", "hMA(4+8)-MNS", "PACO(3,5)"])(
    "is kept by %s",
    (algorithm) => {
      for (const instance of [{ stops: randomStops(40) }, { matrix: randomMatrix(40, 1, { symmetric: true }) }]) {
        for (const open of [false, true]) {
          const tour = solveHere({
            instance,
            route: { prefix, open },
            algorithm,
            seed: 1,
            limits: { evaluations: 300 },
          });
          expect([tour.order.slice(0, 4), tour.violations]).toEqual([prefix, []]);
        }
      }
    },
  );
});

describe("what is refused at once", () => {
  const stops = ["depot", "mill", "shop", "farm"].map((id, x) => ({ id, x, y: 0 }));
  const matrix = randomMatrix(4);
  const changed = (change) => stops.map((stop, i) => (i === 1 ? { ...stop, ...change } : stop));
  const pairs = (...list) => list.map(([before, after]) => ({ before, after }));
  const closed = matrix.map((row) => row.with(2, null));

  test.each([
    [{ stops }, { precedences: pairs([1, 2], [2, 3], [3, 1]) }, /cycle: .*"mill".*"farm"|cycle: .*"farm".*"mill"/],
    [{ stops }, { precedences: pairs([1, 0]) }, /"mill".* before .*"depot".*starts at the latter/],
    [{ stops }, { precedences: pairs([1, 2]), prefix: [0, 2] }, /the prefix does not/],
    [{ stops }, { precedences: pairs([1, 4]) }, /precedences\[0\].after is 4/],
    [{ stops }, { prefix: [1, 2], start: 0 }, /prefix begins with .*"mill"/],
    [{ stops }, { prefix: [0, 2, 0] }, /holds stop 0 .* twice/],
    [{ stops }, { prefix: [0, 2], end: 2 }, /must end at .*"shop"/],
    [{ stops, matrix: closed }, { prefix: [0, 2] }, /prefix drives .* forbidden/],
    [{ stops, matrix, durations: closed }, {}, /"shop"\) has no way in/],
    [{ stops: changed({ serviceTime: 5 }) }, {}, /service times.*speed/],
    [{ stops }, { objective: "FINISH_TIME" }, /FINISH_TIME.*speed/],
    [{ stops, speed: 0 }, {}, /speed must be .* above 0/],
    [{ stops, speed: 1, durations: matrix }, {}, /speed and durations/],
    [{ stops, durations: randomMatrix(3) }, {}, /4 stops, but instance.durations has 3 rows/],
    [{ stops, durations: matrix.with(1, [-1, 0, 0, 0]) }, {}, /-1 in row 1, column 0; a leg's time/],
    [{ stops: changed({ serviceTime: -5 }), speed: 1 }, {}, /stops\[1\] \("mill"\) has the serviceTime -5/],
    [{ stops: changed({ windows: [{ earliest: 9, latest: 8 }] }), speed: 1 }, {}, /"mill".*closes before it opens/],
  ])("refusal %#", (instance, route, message) => {
    expect(faultOf(() => solveHere({ instance, route }))).toMatchObject({
      kind: "invalid",
      message: expect.stringMatching(message),
    });
  });

  test("an algorithm that cannot keep the rules", () => {
    const request = { instance: { stops }, route: { precedences: pairs([1, 2]) }, algorithm: "LK" };
    expect(faultOf(() => solveHere(request)).message).toMatch(/LK cannot keep .* use auto/);
  });
});
