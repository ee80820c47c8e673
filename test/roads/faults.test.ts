import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseKeys } from "../../src/access/keys.js";
import { parseProfiles } from "../../src/roads/entries.js";
import { endOf, firstTourOf, readUntil } from "../support/clients.js";
import { startEngine, sumsOf, townStops } from "../support/engines.js";
import { endless } from "../support/instances.js";
import { BACKENDS, newFolder, newStore, startService } from "../support/service.js";

const onRoads = (stops, roads = {}) => ({ instance: { stops, roads }, limits: { evaluations: 5 } });
const answer =
  (status, body, headers = {}) =>
  (_, response) =>
    Boolean(response.writeHead(status, headers).end(body));
const hang = () => true;

function optionsFile(car) {
  const file = join(newFolder(), "roads.json");
  writeFileSync(file, JSON.stringify({ car }));
  return file;
}

const FAULTS = [
  ["hangs up", (_, response) => Boolean(response.destroy()), "cannot be reached"],
  [
    "is cut off in mid-reply",
    (_, response) => response.writeHead(200).write('{"co', () => response.destroy()) || true,
    "broke off",
  ],
  ["answers 429", answer(429, "", { "retry-after": "0" }), "HTTP 429"],
  ["answers 502", answer(502, "<html>"), "HTTP 502"],
  ["answers HTML", answer(200, "<html>Log in</html>"), "HTML that is not JSON"],
  [
    "gives too few rows",
    ({ reply }) => void (reply.sources_to_targets ?? reply).durations.pop(),
    "4 rows of durations in place of 5",
  ],
  [
    "gives text for a time",
    ({ reply }) => void (reply.sources_to_targets ?? reply).durations[1].fill("9"),
    "a duration that",
  ],
];

describe.each(["osrm", "valhalla"])("%s", (kind) => {
  test("is asked again after each kind of fault, and one that lasts is named, with no URL or secret", async () => {
    const engine = await startEngine(kind);
    const roads = parseProfiles(`car=${kind}:${engine.url}/hush`);
    const service = await startService({ roads });
    for (const [seed, [, fault, words]] of FAULTS.entries()) {
      let faultsLeft = Infinity;
      engine.meddle = (call, response) => call.isTable && faultsLeft-- > 0 && fault(call, response);
      const stops = townStops(5, seed);
      const refusal = await service.rest.solve(onRoads(stops)).catch((error) => error);
      expect(refusal).toMatchObject({
        httpStatus: 503,
        reason: "ROADS_UNAVAILABLE",
        message: expect.stringContaining(words),
      });
      expect(refusal.message).not.toMatch(/hush|127\.0/);
      faultsLeft = 1;
      const { tour } = await service.grpc.solve(onRoads(stops));
      expect(tour).toMatchObject(sumsOf(stops, tour.order));
    }
    expect(await service.metric('roads_call_seconds_count{profile="car",call="table",outcome="error"')).toBe(
      4 * FAULTS.length,
    );
    engine.stop();
    await expect(service.grpc.solve(onRoads(townStops(2, 99)))).rejects.toMatchObject({
      status: "UNAVAILABLE",
      message: expect.stringContaining("ECONNREFUSED"),
    });
    expect((await service.rest.send("GET", "/readyz")).status).toBe(200);
    expect(service.logLines.join() + (await service.metrics())).not.toMatch(/hush|127\.0/);
  });
});

async function start(meddle, settings = {}, kind = "osrm") {
  const engine = Object.assign(await startEngine(kind), { meddle });
  return { engine, ...(await startService({ roads: engine.roads, ...settings })) };
}

test("a slow engine times out, and a redirect is not followed", async () => {
  const { engine, rest } = await start(hang, { roadsFile: optionsFile({ timeoutMs: 20 }) });
  await expect(rest.solve(onRoads(townStops(3)))).rejects.toThrow("did not answer within 0.02 s");
  const moved = await start(answer(302, "", { location: engine.url }));
  await expect(moved.rest.solve(onRoads(townStops(3)))).rejects.toThrow("HTTP 302");
  expect(moved.engine.calls).toHaveLength(1);
});

test("fetching holds no worker, and ends with a hang-up or at the deadline", async () => {
  const { engine, rest, busyWorkers } = await start(hang);
  const fetching = rest.solveStream(onRoads(townStops(3)));
  await readUntil(fetching, (job) => job.roadsProgress === 0);
  await expect.poll(() => engine.open).toBe(1);
  expect([await busyWorkers(), (await rest.solve(endless(4))).state]).toEqual([0, "SUCCEEDED"]);
  fetching.hangUp();
  await expect.poll(() => engine.open).toBe(0);
  await expect(rest.call("POST", "/v1/solve", onRoads(townStops(3)), { prefer: "wait=1" })).rejects.toThrow(
    "before the call's deadline",
  );
});

test("the tables being fetched are bounded in memory", async () => {
  const { rest } = await start(hang);
  const request = onRoads(townStops(5000));
  const streams = [rest.solveStream(request), rest.solveStream(request)];
  await Promise.all(streams.map((stream) => readUntil(stream, (job) => job.roadsProgress === 0)));
  await expect(rest.solve(request)).rejects.toMatchObject({ httpStatus: 429, reason: "TOO_MANY_ROAD_TABLES" });
  for (const stream of streams) stream.hangUp();
});

test("one key leaves room in an engine for another", async () => {
  const isNorths = ({ url }) => url.split(";").length > 50;
  const { engine, withKey } = await start(isNorths, { apiKeys: parseKeys("north:n,south:s") });
  const streams = [1, 2, 3, 4, 5].map((seed) => withKey("n").rest.solveStream(onRoads(townStops(40, seed))));
  await expect.poll(() => engine.open).toBe(3);
  expect((await withKey("s").rest.solve(onRoads(townStops(3)))).state).toBe("SUCCEEDED");
  for (const stream of streams) stream.hangUp();
});

test("a way that cannot be drawn, or disagrees with the table, is a warning beside the tour", async () => {
  const { engine, rest } = await start((call, response) => call.isRoute && answer(403, "")(call, response));
  const request = onRoads(townStops(4), { geometry: true });
  expect(await rest.solve(request)).toMatchObject({
    state: "SUCCEEDED",
    tour: { polyline: "" },
    warnings: [expect.stringMatching(/not drawn.*HTTP 403/)],
  });
  engine.meddle = ({ reply }) => {
    reply.routes[0].distance *= 2;
  };
  const { tour, warnings } = await rest.solve(request);
  expect([tour.polyline !== "", warnings]).toEqual([
    true,
    [expect.stringContaining(`the engine's table gives ${tour.distance} m`)],
  ]);
});

test("OSRM's negative cells become 0 if they are slight, and are asked as routes if not", async () => {
  const stops = townStops(3);
  const { rest } = await start(({ isTable, reply }) => {
    if (isTable) [reply.durations[0][1], reply.distances[0][1], reply.durations[1][2]] = [-0.1, -2.8, -900];
  });
  const { tour } = await rest.evaluate({ ...onRoads(stops), initialOrder: [0, 1, 2] });
  const [, , onward] = (await (await start(() => false)).rest.evaluate({ ...onRoads(stops), initialOrder: [1, 2, 0] }))
    .tour.visits;
  expect([tour.visits[1].drivingTime, tour.visits[1].distance, tour.drivingTime]).toEqual([0, 0, onward.drivingTime]);
});

test("OSRM's hints are sent with a large table's tiles, and left out once they are refused", async () => {
  const hint = "h".repeat(20);
  const { engine, rest } = await start(({ url, reply }) => {
    if (url.includes("generate_hints=true")) for (const source of reply.sources) source.hint = hint;
  });
  const hintedCalls = () => engine.calls.filter(({ url }) => url.includes(`&hints=${hint};`)).length;
  for (const stops of [townStops(150, 1), townStops(150, 2)]) {
    const { tour } = await rest.solve(onRoads(stops));
    expect([tour, hintedCalls()]).toMatchObject([sumsOf(stops, tour.order), 4]);
  }
});

test("a row that Valhalla's matrix leaves empty is filled by routes, and a leg with no way stays forbidden", async () => {
  const stops = townStops(5);
  const { rest } = await start(
    ({ isTable, reply }) => {
      if (!isTable) return;
      reply.sources_to_targets.durations[2].fill(null);
      reply.sources_to_targets.durations[0][1] = null;
    },
    {},
    "valhalla",
  );
  const evaluate = async (initialOrder) => (await rest.evaluate({ ...onRoads(stops), initialOrder })).tour;
  expect(await evaluate([0, 2, 1, 3, 4])).toMatchObject({ feasible: true, ...sumsOf(stops, [0, 2, 1, 3, 4]) });
  expect((await evaluate([0, 1, 2, 3, 4])).violations).toMatchObject([
    { kind: "FORBIDDEN_LEG", stop: 0, otherStop: 1 },
  ]);
});

describe.each(BACKENDS)("a stored job in the %s backend", (backend) => {
  test("waits for a sick engine without holding up other jobs, and says so", async () => {
    const { engine, rest } = await start(answer(401, ""), await newStore(backend));
    const stops = townStops(6);
    const watcher = rest.watchJob((await rest.createJob(onRoads(stops))).id);
    const waiting = await readUntil(watcher, ({ warnings }) => warnings.length > 0);
    expect(waiting).toMatchObject({
      state: "QUEUED",
      warnings: [expect.stringMatching(/HTTP 401; the job fails if that lasts until 2\d{3}-/)],
    });
    expect((await endOf(rest, await rest.createJob(endless(4)))).state).toBe("SUCCEEDED");
    engine.meddle = () => false;
    const { tour, warnings } = await readUntil(watcher, ({ state }) => state === "SUCCEEDED");
    expect([warnings, tour]).toMatchObject([[], sumsOf(stops, tour.order)]);
  });

  test("without roads runs while many wait for a table or a polyline, and all of those end", async () => {
    let wake = () => {};
    const awake = new Promise((resolve) => {
      wake = resolve;
    });
    const { engine, rest } = await start(({ isRoute }) => isRoute && awake, await newStore(backend));
    const jobs = [];
    for (let seed = 0; seed < 14; seed++)
      jobs.push(await rest.createJob(onRoads(townStops(3, seed), { geometry: true })));
    await expect.poll(() => engine.open).toBe(4);
    expect((await endOf(rest, await rest.createJob(endless(4)))).state).toBe("SUCCEEDED");
    wake();
    for (const job of jobs) expect(await endOf(rest, job)).toMatchObject({ state: "SUCCEEDED", warnings: [] });
  });

  test("can be cancelled while it fetches, and fails once ROUNDSMAN_ROADS_RETRY_MS is over", async () => {
    const { engine, rest } = await start(hang, { ...(await newStore(backend)), roadsRetryMs: 0 });
    const { id } = await rest.createJob(onRoads(townStops(3)));
    await readUntil(rest.watchJob(id), (job) => job.roadsProgress === 0);
    await expect.poll(() => engine.open).toBe(1);
    const cancelled = await rest.cancelJob(id);
    expect([cancelled.state, cancelled.roadsProgress]).toEqual(["CANCELLED", undefined]);
    await expect.poll(() => engine.open).toBe(0);
    engine.meddle = answer(404, "");
    expect(await endOf(rest, await rest.createJob(onRoads(townStops(3))))).toMatchObject({
      state: "FAILED",
      error: expect.stringContaining("HTTP 404"),
    });
  });

  test("keeps its table, and so resumes and gives its files with the engine gone", async () => {
    const store = await newStore(backend);
    const first = await start(() => false, store);
    const stops = townStops(120);
    const { id } = await first.rest.createJob({ ...onRoads(stops), limits: { timeMs: 3.6e6 }, algorithm: "CLK" });
    await firstTourOf(first.rest.watchJob(id));
    await first.close();
    first.engine.stop();

    const { rest, busyWorkers } = await startService(store);
    await expect.poll(busyWorkers).toBe(1);
    await expect.poll(async () => (await rest.getJob(id)).state).toBe("RUNNING");
    const { tour } = await rest.cancelJob(id);
    expect(tour).toMatchObject(sumsOf(stops, tour.order));
    const drawing = await rest.send("GET", `/v1/jobs/${id}/tour?format=geojson`);
    expect(drawing.headers.get("x-warnings")).toContain("was not drawn");
    expect((await drawing.json()).features[0].geometry.coordinates).toHaveLength(121);
    await rest.deleteJob(id);
  });
});
