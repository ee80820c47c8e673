import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import codec from "@googlemaps/polyline-codec";
import { describe, expect, test } from "vitest";
import { parseKeys } from "../../../src/access/keys.js";
import { endOf } from "../../support/clients.js";
import { roundsman } from "../../support/command.js";
import { startEngine, sumsOf, townStops } from "../../support/engines.js";
import { dataDir, hasData } from "../../support/needs.js";
import { newFolder, startService } from "../../support/service.js";

const engine = await startEngine("osrm");
const service = await startService({ roads: engine.roads });
const { rest, grpc } = service;

async function post(body, client = rest, headers = {}) {
  const response = await client.send("POST", "/", body, headers);
  return { status: response.status, reply: await response.json() };
}

const durations = [
  [0, 10, 20, 30],
  [11, 0, 12, 25],
  [21, 13, 0, 14],
  [31, 26, 15, 0],
];
const jobs = [1, 2, 3].map((id) => ({ id, location_index: id }));
const requestWith = (vehicle = {}, more = {}) => ({
  vehicles: [{ id: 1, start_index: 0, end_index: 0, ...vehicle }],
  jobs,
  matrices: { car: { durations } },
  ...more,
});
const idsIn = ({ routes }) => routes[0].steps.flatMap(({ id }) => id ?? []);

test.runIf(hasData)("gives the replies that vroom-express gave", async () => {
  const exchanges = readFileSync(join(dataDir, "engines/vroom.jsonl"), "utf8").trim().split("\n").map(JSON.parse);
  const comparable = ({ status, reply: { summary, unassigned, error, ...reply } }) => ({
    status,
    ...reply,
    summary: summary && { ...summary, computing_times: Object.keys(summary.computing_times) },
    unassigned: unassigned?.toSorted((one, other) => one.id - other.id),
    error: typeof error,
  });
  expect(exchanges.length).toBeGreaterThan(10);
  for (const exchange of exchanges)
    expect(comparable(await post(exchange.request)), exchange.name).toEqual(comparable(exchange));
});

test("answers /health with nothing, and still serves the dashboard at /", async () => {
  const health = await rest.send("GET", "/health");
  expect([health.status, await health.text()]).toEqual([200, ""]);
  expect(await (await rest.send("GET", "/")).text()).toContain("<title>Roundsman");
});

test.each([
  [{ ...requestWith(), vehicles: [{ id: 1 }, { id: 2 }] }, "vehicles has 2 vehicles"],
  [requestWith({}, { options: { c: true } }), "options.c"],
  [requestWith({}, { options: { g: true } }), "options.g"],
  [requestWith({ costs: { per_task_hour: 1 } }), "costs.per_task_hour"],
  [requestWith({ costs: { per_km: 1 } }), "per_km needs a matrix of distances"],
  [requestWith({ max_distance: 5 }), "max_distance needs a matrix of distances"],
  [requestWith({ breaks: [{ id: 1, max_load: [] }] }), "breaks[0].max_load"],
  [
    requestWith({
      breaks: [
        {
          id: 1,
          time_windows: [
            [0, 1],
            [5, 6],
          ],
        },
      ],
    }),
    "breaks[0].time_windows",
  ],
  [requestWith({ time_window: [0, 9], breaks: [{ id: 1, service: 10 }] }), "breaks[0] does not fit"],
  [requestWith({ capacity: new Array(16).fill(1), max_tasks: 1 }), "vehicles[0].capacity may have at most 16"],
  [requestWith({ profile: "bike" }), '"bike"'],
  [requestWith({ start_index: 4 }), "start_index is 4, but matrices.car.durations has 4 rows"],
  [requestWith({ start_index: undefined, end_index: undefined }), "needs a start or an end"],
  [requestWith({ steps: [{ type: "job", id: 9 }] }), "steps[0].id names job 9"],
  [requestWith({}, { jobs: [jobs[0], jobs[0]] }), "jobs[1] is job 1, and so is jobs[0]"],
  [requestWith({}, { jobs: [{ id: 1, location_index: 1, service: null }] }), "jobs[0].service must be a whole number"],
  [requestWith({}, { jobs: [{ location_index: 1 }] }), "jobs[0].id is missing"],
  [requestWith({}, { matrices: undefined }), "start_index needs matrices"],
  ['{"vehicles": [', "the JSON is broken"],
  ["[]", "the body must be an object"],
])("refusal %# has code 2, and names the key", async (request, words) => {
  expect(await post(request)).toEqual({ status: 400, reply: { code: 2, error: expect.stringContaining(words) } });
});

test("takes the times that stand for the vehicle's type, and the old key matrix", async () => {
  const job = { ...jobs[0], service: 5, setup: 6, service_per_type: { van: 50 }, setup_per_type: { bike: 60 } };
  const { reply } = await post(requestWith({ type: "van" }, { jobs: [job], matrices: undefined, matrix: durations }));
  expect(reply.summary).toMatchObject({ service: 50, setup: 6, cost: 21 });
});

test("a set-up that is shared makes room for a task, and one that cannot be shared is never late", async () => {
  const at = (id, location_index, more) => ({ id, location_index, setup: 100, ...more });
  const shared = [at(1, 1, { time_windows: [[10, 10]] }), at(2, 1, { time_windows: [[110, 110]] })];
  expect(idsIn((await post(requestWith({ time_window: [0, 121] }, { jobs: shared }))).reply)).toEqual([1, 2]);
  // Places 1 and 2 lie no time apart, yet each has its set-up.
  const twins = { car: { durations: durations.with(1, [11, 0, 0, 25]).with(2, [21, 0, 0, 14]) } };
  const apart = [at(1, 1), at(2, 1), at(3, 2), at(4, 2)];
  const { reply } = await post(requestWith({ time_window: [0, 200] }, { jobs: apart, matrices: twins }));
  expect([reply.summary.unassigned > 0, reply.routes[0].steps.at(-1).arrival <= 200]).toEqual([true, true]);
});

test("leaves everything out where not even the way from start to end fits", async () => {
  const { reply } = await post(requestWith({ end_index: 3, max_travel_time: 5 }));
  expect([reply.code, reply.routes, reply.unassigned.length]).toEqual([0, [], 3]);
});

test("a route that outlasts the largest time is answered all the same", async () => {
  const far = 2 ** 32 - 1;
  const { reply } = await post(
    requestWith(
      {},
      {
        jobs: [jobs[0]],
        matrices: {
          car: {
            durations: [
              [0, far],
              [far, 0],
            ],
          },
        },
      },
    ),
  );
  expect(reply.summary.duration).toBe(2 * far);
});

describe("on roads", () => {
  const stops = townStops(9);
  const [depot, ...others] = stops.map(({ lat, lon }) => [lon, lat]);
  const request = {
    vehicles: [{ id: 1, start: depot, end: depot }],
    jobs: others.map((location, index) => ({ id: index + 1, location })),
  };

  test("gives the engine's sums, and with g its way to five decimals", async () => {
    const { reply } = await post({ ...request, options: { g: true } });
    const { drivingTime, distance } = sumsOf(stops, [0, ...idsIn(reply)]);
    expect(reply.summary).toMatchObject({ cost: drivingTime, duration: drivingTime, distance, unassigned: 0 });
    expect(codec.decode(reply.routes[0].geometry, 5)[0]).toEqual([
      expect.closeTo(depot[1], 3),
      expect.closeTo(depot[0], 3),
    ]);
    expect((await post(request)).reply.routes[0]).not.toHaveProperty("geometry");
  });

  test("a place out of reach is a routing error", async () => {
    const { status, reply } = await post({
      ...request,
      jobs: [{ id: 1, location: [15.5, 48.49] }, ...request.jobs.slice(1)],
    });
    expect([status, reply.code, reply.error]).toEqual([500, 3, expect.stringContaining('"job 1"')]);
  });

  test("as a file, it takes the query's road options too", async () => {
    const plain = await rest.solve(request);
    const slow = await rest.call("POST", "/v1/solve?roads&timeFactor=2", request);
    expect(slow.tour.cost).toBe(2 * plain.tour.cost);
  });
});

describe("a VROOM request as a file", () => {
  const request = requestWith({ max_tasks: 2 }, { jobs: [...jobs, { id: 4, location_index: 1, skills: [1] }] });
  const expected = {
    tour: { cost: 43, ids: ["start", "job 1", "job 2"], skipped: [{ id: "job 3" }] },
    warnings: ["left out, since the vehicle lacks a skill: job 4"],
  };

  test("is solved and stored, over REST and gRPC", async () => {
    expect(await rest.call("POST", "/v1/solve?seed=1", request)).toMatchObject({ ...expected, seed: 1 });
    expect(await endOf(rest, await rest.createJob(request))).toMatchObject(expected);
    expect(await grpc.solve({ instance: { file: JSON.stringify(request) } })).toMatchObject(expected);
  });

  test("is solved by the command", async () => {
    const file = join(newFolder(), "vroom.json");
    writeFileSync(file, JSON.stringify(request));
    expect(JSON.parse((await roundsman(["solve", file, "--seed", "1"]).ended).stdout)).toMatchObject(expected);
  });

  test("is not mistaken for a table that mentions vehicles", async () => {
    expect((await rest.solve({ durations, vehicles: 1 })).stopCount).toBe(4);
  });

  test("refuses rules beside it", async () => {
    await expect(rest.call("POST", "/v1/solve?open", request)).rejects.toMatchObject({
      httpStatus: 400,
      field: "route",
    });
  });
});

test("keys, limits, origins and metrics hold, in VROOM's form of error", async () => {
  const guarded = await startService({ apiKeys: parseKeys("north:hush"), maxMatrixStops: 3 });
  const small = requestWith(
    {},
    {
      jobs: jobs.slice(0, 1),
      matrices: {
        car: {
          durations: [
            [0, 1],
            [1, 0],
          ],
        },
      },
    },
  );
  const basic = { authorization: `Basic ${btoa("anyone:hush")}` };
  const answers = [
    await post(small, guarded.rest),
    await post(small, guarded.rest, { ...basic, origin: "https://other.example" }),
    await post(requestWith(), guarded.rest, basic),
    await post(small, guarded.rest, basic),
    await post(small, guarded.withKey("hush").rest),
  ];
  expect(answers.map(({ status, reply }) => [status, reply.code])).toEqual([
    [401, 1],
    [403, 1],
    [413, 4],
    [200, 0],
    [200, 0],
  ]);
  expect((await guarded.rest.call("POST", "/optimization", small, { authorization: "hush" })).code).toBe(0);
  expect((await guarded.rest.send("GET", "/v1/status", undefined, basic)).status).toBe(401);
  expect(await guarded.metrics()).toMatch(/route="POST \/".*200.* 3$/m);
});
