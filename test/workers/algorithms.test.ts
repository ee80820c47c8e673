import { describe, expect, onTestFinished, test, vi } from "vitest";
import { LISTED } from "../support/algorithms.js";
import { solveHere } from "../support/in-thread.js";
import { expectHonestTour, legsOf, randomMatrix, randomStops, range, tsplibOf } from "../support/instances.js";

const instance = { stops: randomStops(40) };
const limits = { evaluations: 1200 };

describe.each([...LISTED, "branch-and-bound"])("%s", (algorithm) => {
  const solve = (request) => solveHere({ algorithm, seed: 2, limits: { evaluations: 400 }, ...request });

  test("keeps the ends of a route and fixed edges, down to one stop", () => {
    for (const size of [1, 2, 3, 5, 6, 7, 30]) {
      const small = { stops: randomStops(size) };
      const routes = [{}, { open: true }, { start: size - 1, open: true }, { end: 0 }, { start: size >> 1, end: 0 }];
      for (const route of routes) {
        const result = solve({ instance: small, route });
        expectHonestTour(small, result, route.open || (route.end !== undefined && route.end !== route.start));
        expect([result.order[0], result.violations]).toEqual([route.start ?? result.order[0], []]);
      }
    }
    const file = tsplibOf(instance.stops).replace("EOF", "FIXED_EDGES_SECTION\n10 20\n20 30\n-1");
    const { points } = solve({ instance: { file }, route: { start: 9, end: 3 } });
    expect(points.filter(({ feasible }) => !feasible)).toEqual([]);
  });

  test("is never worse than initialOrder, and copes with stops at one place", () => {
    const { order, cost } = solveHere({ instance, seed: 1, limits });
    expect(solve({ instance, initialOrder: order }).cost).toBeLessThanOrEqual(cost);
    expect(solve({ instance: { stops: range(60).map(() => ({ x: 1, y: 1 })) } }).cost).toBe(0);
  });

  // test/solver/stopping.test.ts follows auto, CLK, EAX and branch-and-bound into each of their stages.
  test("can be stopped early and late", () => {
    const large = { stops: randomStops(3000) };
    for (const allowed of [30, 100, 300]) {
      let polls = 0;
      const isCancelled = () => ++polls > allowed;
      const { stopReason } = solveHere({ instance: large, algorithm, limits: { timeMs: 3.6e6 } }, { isCancelled });
      expect([stopReason, polls]).toEqual(polls > allowed ? ["INTERRUPTED", allowed + 1] : ["EXHAUSTED", polls]);
    }
  });
});

test.each(["LK", "MNS", "tabu", "hEA", "PACO", "hMA(2+4)-MNS", "hPACO-LK"])("%s gets round null legs", (algorithm) => {
  const matrix = randomMatrix(40, 3, { symmetric: true }).map((row) => row.map((cost) => (cost % 2 ? cost : null)));
  const { order } = solveHere({
    instance: { matrix },
    route: { start: 5, end: 6 },
    algorithm,
    seed: 1,
    limits: { evaluations: 5000 },
  });
  expect(legsOf(order, true).filter(([from, to]) => matrix[from][to] === null)).toEqual([]);
  expect([order[0], order.at(-1)]).toEqual([5, 6]);
});

test.each(["LK", "EA", "hPACO-MNS"])("%s ends by itself with no limit", (algorithm) => {
  // A stall is measured in work, not time. With the clock held still, the default time limit cannot come first.
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  expect(solveHere({ instance, algorithm }).stopReason).toBe("STALLED");
});
