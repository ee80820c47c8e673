import { describe, expect, test } from "vitest";
import { freePort } from "../../bench/processes.js";
import { RoundsmanClient, RoundsmanError, solve, solveStream } from "../../src/library/index.js";
import { availableCores } from "../../src/workers/cores.js";
import { endless, expectHonestTour, randomStops, tsplibOf } from "../support/instances.js";
import { startService } from "../support/service.js";

const service = await startService();
const client = new RoundsmanClient(service.url);

describe.each([
  ["the client", client],
  ["the solver in this process", { solve, solveStream }],
])("%s", (_, solver) => {
  test("solves a request, in which Infinity forbids a leg", async () => {
    const matrix = [
      [0, 1, 9],
      [9, 0, Infinity],
      [1, 9, 0],
    ];
    const job = await solver.solve({ instance: { matrix }, route: { start: 0 } });
    expect(job).toMatchObject({ tour: { order: [0, 2, 1], cost: 27 }, endTime: expect.any(Date) });
  });

  test("solves a file, and leaves the caller its bytes", async () => {
    const file = new TextEncoder().encode(tsplibOf(randomStops(400)));
    const job = await solver.solve({ file, start: 5, evaluations: 10, seed: undefined });
    expect([job.stopCount, job.tour.order[0], file.length > 0]).toEqual([400, 5, true]);
  });

  test("refuses NaN by name, where JSON would have made it null", async () => {
    const error = await solver
      .solve({
        instance: {
          matrix: [
            [0, Number.NaN],
            [1, 0],
          ],
        },
      })
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RoundsmanError);
    expect(error).toMatchObject({
      status: "INVALID_ARGUMENT",
      field: expect.stringContaining("matrix"),
      isTransient: false,
    });
  });

  test("stops the search when its reader leaves, or its signal aborts", async () => {
    const request = endless();
    // There are more rounds than workers, so searches that were not stopped would block the last round.
    for (let round = 0; round <= availableCores(); round++) {
      for await (const { tour } of solver.solveStream(request)) {
        expectHonestTour(request.instance, tour);
        break;
      }
    }
    const stop = new AbortController();
    const reading = async () => {
      for await (const _job of solver.solveStream(request, { signal: stop.signal })) stop.abort(new Error("enough"));
    };
    await expect(reading()).rejects.toThrow("enough");
    await expect(solver.solve(request, { signal: stop.signal })).rejects.toThrow("enough");
    await expect.poll(service.busyWorkers).toBe(0);
  });
});

test("the client takes a stored job through its life", async () => {
  const request = endless();
  const { id } = await client.createJob(request, { idempotencyKey: "key" });
  expect((await client.createJob(request, { idempotencyKey: "key" })).id).toBe(id);
  const states = [];
  for await (const { state, tour } of client.watchJob(id, { summary: true })) {
    states.push(state);
    if (tour) await client.cancelJob(id);
  }
  const { tour } = await client.getJob(id);
  expect(states.at(-1)).toBe("CANCELLED");
  expect((await client.evaluate({ ...request, initialOrder: tour.order })).tour.cost).toBe(tour.cost);
  expect((await client.getTrace(id)).points.at(-1).cost).toBe(tour.cost);
  expect((await client.getStops(id)).stops).toMatchObject(request.instance.stops);
  expect(await (await client.downloadTour(id, "svg")).text()).toContain("<svg");
  expect((await client.listJobs({ state: "CANCELLED" })).jobs).toMatchObject([{ id, createTime: expect.any(Date) }]);
  await client.deleteJob(id);
  await expect(client.getJob(id)).rejects.toMatchObject({ reason: "NO_SUCH_JOB" });
});

test("the client says when to try again", async () => {
  // Not port 0: once this server has closed, the system could give that port to another test's.
  const full = await startService({ maxJobs: 1, httpPort: await freePort() });
  const other = new RoundsmanClient(full.url);
  await other.createJob(endless());
  await expect(other.createJob(endless())).rejects.toMatchObject({ isTransient: true, retryAfterSeconds: 5 });
  await full.close();
  await expect(other.getStatus()).rejects.toMatchObject({ isTransient: true, reason: "NO_ANSWER" });
});
