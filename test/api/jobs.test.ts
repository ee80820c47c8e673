import { describe, expect, test } from "vitest";
import { endOf, firstTourOf, readAll } from "../support/clients.js";
import { endless, expectHonestTour, randomMatrix, randomStops } from "../support/instances.js";
import { BACKENDS, newStore, startService, TRANSPORTS } from "../support/service.js";

const instance = { name: "round", stops: randomStops(400) };
const brief = { instance, seed: 5, limits: { evaluations: 4000 } };

const services = {};
for (const backend of BACKENDS) services[backend] = await startService(await newStore(backend));
const pairs = BACKENDS.flatMap((backend) => TRANSPORTS.map((transport) => [backend, transport]));

describe.each(pairs)("a stored job in the %s backend, over %s", (backend, transport) => {
  const service = services[backend];
  const client = service[transport];

  test("ends with the tour that Solve gives, and a trace that leads to it", async () => {
    const created = await client.createJob(brief);
    expect(created).toMatchObject({ state: "QUEUED", name: "round", stopCount: 400, seed: 5, algorithm: "auto" });
    const ended = await endOf(client, created);
    expect(ended).toMatchObject({ state: "SUCCEEDED", stopReason: "EVALUATION_LIMIT" });
    expect(ended.tour.order).toEqual((await client.solve(brief)).tour.order);
    expect(await client.getJob(created.id)).toEqual(ended);
    expect((await client.getJob(created.id, true)).tour).toMatchObject({ order: [], cost: ended.tour.cost });
    expect(await client.cancelJob(created.id)).toEqual(ended);

    const costs = (await client.getTrace(created.id)).points.map(({ cost }) => cost);
    expect(costs.length).toBeGreaterThan(2);
    expect(costs).toEqual([...new Set(costs)].sort((a, b) => b - a));
    expect(costs.at(-1)).toBe(ended.tour.cost);
  });

  test("outlives a watcher, and is cancelled with its best tour; one behind it has none", async () => {
    const request = endless();
    const running = await client.createJob(request);
    const queued = await client.createJob(request);
    const watcher = client.watchJob(running.id);
    const seen = await firstTourOf(watcher);
    watcher.hangUp();
    await expect.poll(() => service.metric("open_streams")).toBe(0);
    expect(await client.getStatus()).toMatchObject({ workers: 1, busyWorkers: 1, queuedJobs: 1 });
    // The one worker is taken, but other kinds of call do not wait behind stored jobs.
    expect((await client.solve(brief)).state).toBe("SUCCEEDED");

    const neverRan = await client.cancelJob(queued.id);
    expect([neverRan.state, neverRan.tour]).toEqual(["CANCELLED", undefined]);
    const cancelled = await client.cancelJob(running.id);
    expect(cancelled).toMatchObject({ state: "CANCELLED", stopReason: "INTERRUPTED" });
    expect(cancelled.tour.cost).toBeLessThanOrEqual(seen.tour.cost);
    expectHonestTour(request.instance, cancelled.tour);
    await expect.poll(service.busyWorkers).toBe(0);
  });

  test("is stopped and gone after a delete, and its watcher sees it end", async () => {
    const { id } = await client.createJob(endless());
    const watcher = client.watchJob(id);
    await firstTourOf(watcher);
    await client.deleteJob(id);
    expect((await readAll(watcher)).at(-1).state).toBe("CANCELLED");
    for (const call of [client.getJob, client.getTrace, client.cancelJob, client.deleteJob]) {
      await expect(call(id)).rejects.toMatchObject({ status: "NOT_FOUND" });
    }
    await expect(readAll(client.watchJob(id))).rejects.toMatchObject({ status: "NOT_FOUND" });
    await expect(client.getJob("x".repeat(5000))).rejects.toMatchObject({ status: "NOT_FOUND" });
  });

  test("is made once for an idempotency key, which no other request may use", async () => {
    const key = `key over ${transport}`;
    const unseeded = { instance, limits: { evaluations: 10 } };
    const [first, second] = await Promise.all([client.createJob(unseeded, key), client.createJob(unseeded, key)]);
    expect(second).toMatchObject({ id: first.id, seed: first.seed });
    await expect(client.createJob(brief, key)).rejects.toMatchObject({ status: "ALREADY_EXISTS" });
    await client.deleteJob(first.id);
    expect((await endOf(client, await client.createJob(brief, key))).id).not.toBe(first.id);
  });

  test("gives its stops as they were read", async () => {
    const stopsOf = async (request) => client.getStops((await endOf(client, await client.createJob(request))).id);
    const file = "id,lat,lon,service,window start,window end\nA,48.5,15.25,0,,\nB,48.25,15.5,90,08:00,09:10";
    expect(await stopsOf({ instance: { file, speed: 10 } })).toMatchObject({
      stops: [
        { id: "A", lat: 48.5, lon: 15.25, windows: [] },
        { id: "B", lat: 48.25, lon: 15.5, serviceTime: 90, windows: [{ earliest: 28_800, latest: 33_000 }] },
      ],
      open: false,
      clockTimes: true,
    });
    const { stops, open } = await stopsOf({ instance: { matrix: randomMatrix(3) }, route: { open: true } });
    expect([stops.map(({ x, lat }) => x ?? lat), open]).toEqual([[undefined, undefined, undefined], true]);
  });

  test("is not made from a bad request", async () => {
    const before = await client.listJobs();
    await expect(client.createJob({ instance, route: { start: 400 } })).rejects.toThrow("route.start is 400");
    expect(await client.listJobs()).toEqual(before);
  });

  test("is listed newest first, in pages and by state", async () => {
    const ids = [];
    for (let i = 0; i < 3; i++) ids.unshift((await endOf(client, await client.createJob(brief))).id);
    const { id: cancelledId } = await client.cancelJob((await client.createJob(endless())).id);
    const first = await client.listJobs({ pageSize: 2, state: "SUCCEEDED" });
    const second = await client.listJobs({ pageSize: 1, state: "SUCCEEDED", pageToken: first.nextPageToken });
    expect([...first.jobs, ...second.jobs].map(({ id }) => id)).toEqual(ids);
    expect(first.jobs[0].tour.order).toEqual([]);
    const all = await client.listJobs();
    expect([all.jobs[0].id, all.nextPageToken]).toEqual([cancelledId, ""]);
    await expect(client.listJobs({ pageToken: "next" })).rejects.toMatchObject({ status: "INVALID_ARGUMENT" });
  });
});
