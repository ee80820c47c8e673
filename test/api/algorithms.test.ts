import { describe, expect, onTestFinished, test, vi } from "vitest";
import { listAlgorithms } from "../../src/solver/catalogue/catalogue.js";
import { PAPER_SETUPS } from "../../src/study/setups.js";
import { endOf } from "../support/clients.js";
import { solveHere } from "../support/in-thread.js";
import { expectHonestTour, legsOf, randomMatrix, randomStops, range, tsplibOf } from "../support/instances.js";
import { startService, TRANSPORTS } from "../support/service.js";

const service = await startService();
const LISTED = listAlgorithms()
  .map(({ name }) => name)
  .filter((name) => !["auto", "CLK", "branch-and-bound"].includes(name));
const instance = { stops: randomStops(40) };
const limits = { evaluations: 1200 };

test("the paper has 34 setups", () => {
  expect(new Set(PAPER_SETUPS).size).toBe(34);
});

test.each([...new Set([...PAPER_SETUPS, ...LISTED])])(
  "%s gives one valid tour over both transports",
  async (algorithm) => {
    const jobs = [];
    for (const transport of TRANSPORTS)
      jobs.push(await service[transport].solve({ instance, algorithm, seed: 8, limits }));
    for (const job of jobs) {
      expect(job).toMatchObject({ state: "SUCCEEDED", algorithm, tour: { order: jobs[0].tour.order } });
      expect([job.stopReason, job.effort.evaluations]).toEqual(
        /^[a-z-]{5,}$/.test(algorithm) ? ["EXHAUSTED", 1] : ["EVALUATION_LIMIT", 1200],
      );
      expect(job.effort.distanceEvaluations).toBe(jobs[0].effort.distanceEvaluations);
      expectHonestTour(instance, job.tour);
    }
  },
);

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

  test("can be stopped at every stage", () => {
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
  // Stalling is counted in work, so with the clock held still nothing else can end it.
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  expect(solveHere({ instance, algorithm }).stopReason).toBe("STALLED");
});

test("a job and its trace have all four measures, which auto leaves at two", async () => {
  const { rest } = service;
  const job = await endOf(rest, await rest.createJob({ instance, algorithm: "MNS", limits }));
  const efforts = [...(await rest.getTrace(job.id)).points.map(({ effort }) => effort), job.effort];
  expect(efforts[0]).toMatchObject({ evaluations: 1, distanceEvaluations: 40 });
  for (const measure of ["elapsedMs", "normalizedTime", "evaluations", "distanceEvaluations"]) {
    const values = efforts.map((effort) => effort[measure]);
    expect(values[0]).toBeGreaterThan(0);
    expect(values).toEqual(values.toSorted((a, b) => a - b));
  }
  expect(Object.keys((await rest.solve({ instance, limits })).effort)).toEqual(["elapsedMs", "evaluations"]);
});

test.each([
  ["hma(3+5)-mns", "hMA(3+5)-MNS"],
  ["hPACO( 7, 2 ) - lk/mns", "hPACO(7,2)-LK/MNS"],
  ["EA(1,1)", "EA(1,1)"],
  ["EA(5+1)", "EA(5+1)"],
  ["PACO", "PACO(3,25)"],
])("%s in a query, with nothing escaped, is %s", async (typed, algorithm) => {
  const path = `/v1/solve?evaluations=300&algorithm=${typed}`;
  expect(await service.rest.call("POST", path, tsplibOf(instance.stops))).toMatchObject({
    algorithm,
    state: "SUCCEEDED",
  });
  expect(
    await service.metric(`solve_duration_seconds_count{family="${algorithm.replace(/\(.*\)/, "")}"`),
  ).toBeGreaterThan(0);
});

test.each([
  [{ algorithm: "LK", instance: { matrix: randomMatrix(5) } }, 400, /stop 0 to stop 1 differs.*use auto/],
  [{ algorithm: "hMA(8,2)-LK" }, 400, /cannot outnumber/],
  [{ algorithm: "PACO(0,5)" }, 400, /population in PACO\(population,ants\) must be a whole number from 1/],
  [{ algorithm: "hMA(2+4)" }, 400, /no algorithm.*hMA\(parents\+offspring\)-LK/],
  [{ algorithm: "PACO", params: { q0: 1.5 } }, 400, /params.q0 must be a number from 0 to 1/],
  [{ algorithm: "EAX", params: { population: 2 } }, 400, /at least 4 tours/],
  [{ algorithm: "PACO", params: { ants: 3 } }, 400, /no param "ants"/],
  [{ algorithm: "EA(100000+100000)", instance: { stops: randomStops(5000) } }, 413, /3815 MiB/],
])("a request is refused: %#", async (fields, httpStatus, message) => {
  await expect(service.rest.solve({ instance, ...fields })).rejects.toMatchObject({
    httpStatus,
    message: expect.stringMatching(message),
  });
});
