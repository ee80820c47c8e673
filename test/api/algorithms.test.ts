import { expect, test } from "vitest";
import { PAPER_SETUPS } from "../../src/study/setups.js";
import { LISTED } from "../support/algorithms.js";
import { endOf } from "../support/clients.js";
import { expectHonestTour, randomMatrix, randomStops, tsplibOf } from "../support/instances.js";
import { startService, TRANSPORTS } from "../support/service.js";

const service = await startService();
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
