import { expect, onTestFinished, test, vi } from "vitest";
import { Random } from "../../src/solver/core/random.js";
import { Lanes } from "../../src/workers/lanes.js";
import { endOf } from "../support/clients.js";
import { randomDay, rankOf } from "../support/days.js";
import { endless, expectHonestTour, randomMatrix, randomStops } from "../support/instances.js";
import { startService } from "../support/service.js";

const service = await startService({ workers: 2 });
const { rest } = service;

test.each([
  ["points", { stops: randomStops(1500) }, {}, 60_000],
  ["a one-way table", { matrix: randomMatrix(400) }, { start: 3, open: true }, 20_000],
  ["enough points for regions", { stops: randomStops(160_000) }, { open: true }, 120_000],
])("two threads share %s, and both count towards the limit", async (_, instance, route, evaluations) => {
  // A poll of the service could miss the time for which both are busy.
  const busyCounts = [];
  const { enter } = Lanes.prototype;
  const spy = vi.spyOn(Lanes.prototype, "enter").mockImplementation(function (...args) {
    return enter.apply(this, args).finally(() => busyCounts.push(this.busyWorkers));
  });
  onTestFinished(() => spy.mockRestore());
  const ended = await endOf(
    rest,
    await rest.createJob({ instance, route, seed: 1, limits: { threads: 8, evaluations } }),
  );
  expect(busyCounts).toContain(2);
  expect(ended).toMatchObject({ state: "SUCCEEDED", stopReason: "EVALUATION_LIMIT", limits: { threads: 8 } });
  expectHonestTour(instance, ended.tour, route.open);
  await expect.poll(service.busyWorkers).toBe(0);
});

test("two threads share a day with rules, and its tour keeps them", async () => {
  const { instance, route } = randomDay(new Random(3), 80);
  const day = { instance, route: { ...route, skipIfNeeded: true } };
  const { id } = await rest.createJob({ ...day, limits: { threads: 2, timeMs: 3.6e6 } });
  await expect.poll(service.busyWorkers).toBe(2);
  const { tour } = await rest.cancelJob(id);
  expect(rankOf(day, tour.order)?.[2]).toBe(tour.objectiveValue);
  await expect.poll(service.busyWorkers).toBe(0);
});

test("a helper gives its worker up to a job that waits, returns afterwards, and ends with a cancel", async () => {
  const wide = endless(3000);
  const first = await rest.createJob({ ...wide, limits: { ...wide.limits, threads: 2 } });
  await expect.poll(service.busyWorkers).toBe(2);
  const second = await rest.createJob({ instance: { stops: randomStops(8) } });
  expect((await endOf(rest, second)).state).toBe("SUCCEEDED");
  await expect.poll(service.busyWorkers).toBe(2);
  expectHonestTour(wide.instance, (await rest.cancelJob(first.id)).tour);
  await expect.poll(service.busyWorkers).toBe(0);
});
