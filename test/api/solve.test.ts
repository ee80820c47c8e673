import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { firstTourOf, readAll, readUntil, toMessage } from "../support/clients.js";
import {
  costOf,
  endless,
  expectHonestTour,
  legsOf,
  permutations,
  randomMatrix,
  randomStops,
  range,
} from "../support/instances.js";
import { startService, TRANSPORTS } from "../support/service.js";

const service = await startService();

const smallRequests = fc.integer({ min: 1, max: 7 }).chain((size) => {
  const exactly = (item) => fc.array(item, { minLength: size, maxLength: size });
  const tenths = fc.integer({ min: -20, max: 1000 }).map((value) => value / 10);
  const matrix = exactly(exactly(fc.option(tenths, { freq: 6 })));
  const mirrored = matrix.map((rows) => rows.map((row, i) => row.map((cell, j) => (j < i ? rows[j][i] : cell))));
  const stop = fc.option(fc.nat(size - 1), { nil: undefined, freq: 2 });
  return fc.record({
    instance: fc.oneof(
      fc.record({ matrix: fc.oneof(matrix, mirrored) }),
      fc.record({ stops: exactly(fc.record({ x: tenths, y: tenths })) }),
    ),
    route: fc
      .record({ start: stop, end: stop, open: fc.boolean() })
      .filter(({ start, end, open }) => !(open && start !== undefined && start === end)),
  });
});

function tryEveryOrder({ instance, route: { start, end, open: asked } }) {
  const open = asked || (end !== undefined && end !== start);
  const allowed = [...permutations(range((instance.matrix ?? instance.stops).length))].filter(
    (order) =>
      order[0] === (start ?? (open ? order[0] : 0)) &&
      (!open || order.at(-1) === (end ?? order.at(-1))) &&
      legsOf(order, open).every(([from, to]) => instance.matrix?.[from][to] !== null),
  );
  return { open, allowed, best: Math.min(...allowed.map((order) => costOf(instance, order, open))) };
}

describe.each(TRANSPORTS)("over %s", (transport) => {
  const client = service[transport];

  test("a small instance gets the tour that trying every order finds", async () => {
    const matches = async (request) => {
      const { open, allowed, best } = tryEveryOrder(request);
      const job = await client.solve(request).catch((refusal) => refusal);
      if (allowed.length === 0) {
        expect(job.state ?? job.status).toMatch(/NO_FEASIBLE_TOUR|INVALID_ARGUMENT/);
        return;
      }
      expect(job).toMatchObject({ state: "SUCCEEDED", stopReason: "OPTIMAL", gap: 0 });
      expect(allowed).toContainEqual(job.tour.order);
      expectHonestTour(request.instance, job.tour, open);
      expect(job.tour.cost).toBeCloseTo(best, 8);
    };
    await fc.assert(fc.asyncProperty(smallRequests, matches), { seed: 2015, numRuns: 400 });
  });

  test.each([
    ["points", { stops: randomStops(3000) }],
    ["a one-way matrix", { matrix: randomMatrix(400) }],
  ])("a stream on %s only improves, and each cost is its tour's", async (_, instance) => {
    const stream = client.solveStream({ instance, seed: 3, limits: { timeMs: 3.6e6 } });
    const jobs = [];
    await readUntil(stream, (job) => jobs.push(job) === 4);
    stream.hangUp();
    jobs.forEach(({ tour, revision }, i) => {
      expectHonestTour(instance, tour);
      expect(tour.cost).toBeLessThan(jobs[i - 1]?.tour.cost ?? Infinity);
      expect(revision).toBeGreaterThan(jobs[i - 1]?.revision ?? 0);
    });
  });

  test("a stream of summaries has the order only at its end", async () => {
    const instance = { stops: randomStops(200) };
    const jobs = await readAll(client.solveStream({ instance, summary: true, limits: { evaluations: 2000 } }));
    const end = jobs.pop();
    expect(jobs[0]).toMatchObject({ state: "RUNNING" });
    for (const { tour } of jobs) expect(tour.order).toEqual([]);
    expect(end).toMatchObject({ state: "SUCCEEDED", stopReason: "EVALUATION_LIMIT" });
    expectHonestTour(instance, end.tour);
  });

  test("a seed with an evaluation limit repeats its tour, and a drawn seed is reported", async () => {
    const request = { instance: { stops: randomStops(1000) }, limits: { evaluations: 3000 } };
    const drawn = await client.solve(request);
    const again = await service.rest.solve({ ...request, seed: drawn.seed });
    const other = await client.solve({ ...request, seed: (drawn.seed ^ 1) >>> 0 });
    expect(drawn.effort.evaluations).toBe(3000);
    expect(again.tour.order).toEqual(drawn.tour.order);
    expect(other.tour.order).not.toEqual(drawn.tour.order);
  });

  test.each([
    ["TIME_LIMIT", { timeMs: 30 }],
    ["STALLED", { stallMs: 30 }],
    ["TARGET_REACHED", { targetCost: 7500, timeMs: 3.6e6 }],
  ])("a search ends with %s", async (stopReason, limits) => {
    const instance = { stops: randomStops(60) };
    const job = await client.solve({ instance, limits });
    expect(job).toMatchObject({ state: "SUCCEEDED", stopReason, limits });
    expect(job.tour.cost).toBeLessThanOrEqual(limits.targetCost ?? Infinity);
    expectHonestTour(instance, job.tour);
  });

  test("hanging up on a stream stops its search", async () => {
    const stream = client.solveStream(endless());
    await firstTourOf(stream);
    expect(await service.busyWorkers()).toBe(1);
    stream.hangUp();
    await expect.poll(service.busyWorkers).toBe(0);
  });

  test("a bad request is refused on a stream too", async () => {
    const refusal = { status: "INVALID_ARGUMENT", message: expect.stringContaining("simplex") };
    await expect(readAll(client.solveStream({ ...endless(5), algorithm: "simplex" }))).rejects.toMatchObject(refusal);
  });

  test("Evaluate prices an order as it is, and names its forbidden leg", async () => {
    const instance = {
      stops: ["a", "b", "c"].map((id) => ({ id })),
      matrix: [
        [0, 1.5, 9],
        [7, 0, 2],
        [3, null, 0],
      ],
    };
    const { tour } = await client.evaluate({ instance, initialOrder: [0, 2, 1] });
    expect(tour).toMatchObject({ order: [0, 2, 1], ids: ["a", "c", "b"], cost: 16, feasible: false });
    expect(tour.violations).toMatchObject([{ kind: "FORBIDDEN_LEG", stop: 2, otherStop: 1 }]);
    await expect(client.evaluate({ instance, initialOrder: [0, 2] })).rejects.toThrow('stop 1 ("b") is missing');
  });

  test("every algorithm that is listed works under its name, with its params at their defaults", async () => {
    const { algorithms } = await client.listAlgorithms();
    expect(algorithms.map(({ name }) => name)).toEqual(expect.arrayContaining(["auto", "CLK"]));
    const instance = { stops: randomStops(30) };
    for (const { name, params: listed } of algorithms) {
      const params = Object.fromEntries(listed.map((param) => [param.name, param.defaultValue]));
      const job = await client.solve({ instance, algorithm: name.toLowerCase(), params, limits: { evaluations: 500 } });
      expect(job.algorithm).toBe(name);
      expectHonestTour(instance, job.tour);
    }
  });
});

test("hanging up on Solve over REST stops its search", async () => {
  const caller = new AbortController();
  const body = JSON.stringify(endless());
  fetch(`${service.url}/v1/solve`, { method: "POST", body, signal: caller.signal }).catch(() => {});
  await expect.poll(service.busyWorkers).toBe(1);
  caller.abort();
  await expect.poll(service.busyWorkers).toBe(0);
});

test("hanging up on Solve over gRPC stops its search", async () => {
  const call = service.grpc.raw.solve(toMessage(endless()), () => {});
  await expect.poll(service.busyWorkers).toBe(1);
  call.cancel();
  await expect.poll(service.busyWorkers).toBe(0);
});
