import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { changedRequest, NO_CHANGES } from "../../src/dashboard/day/changes.js";
import { endOf } from "../support/clients.js";
import { randomMatrix } from "../support/instances.js";
import { startService, TRANSPORTS } from "../support/service.js";

const service = await startService();
const { rest } = service;

describe.each(TRANSPORTS)("over %s", (transport) => {
  const client = service[transport];

  test("Inspect gives the columns' roles, also beside a refusal", async () => {
    const file = "Name,lat,lon,Phone\nA,48.1,16.1,\nB,48.2,16.1,555";
    const columns = [
      { heading: "Name", role: "id", example: "A" },
      { heading: "lat", role: "lat", example: "48.1" },
      { heading: "lon", role: "lon", example: "16.1" },
      { heading: "Phone", role: "", example: "555" },
    ];
    const inspect = (text) => client.inspect({ instance: { file: text } });
    expect(await inspect(file)).toMatchObject({ refusal: "", stopCount: 2, columns, legs: "STRAIGHT_LINES" });
    expect(await inspect(`${file}\nC,north,16,`)).toMatchObject({
      refusal: expect.stringContaining("line 4"),
      columns,
    });
    expect(await inspect(",A,B\nA,0,1\nB,1,0")).toMatchObject({ refusal: "", columns: [], legs: "MATRIX" });
  });

  test("EvaluateAsSent keeps the start and the end, and leaves out what the tour does", async () => {
    const stops = [3, 0, 9, 1, 50, 2].map((x) => ({ x, y: 0, skipCost: x === 50 ? 1 : undefined }));
    const { id } = await endOf(client, await client.createJob({ instance: { stops }, route: { start: 1, end: 2 } }));
    expect((await client.evaluateAsSent(id)).tour).toMatchObject({ order: [1, 0, 3, 5, 2], cost: 13 });
  });
});

async function jobOf(body, query = "") {
  const job = await endOf(rest, await rest.call("POST", `/v1/jobs?${query}`, body));
  return { ...job, jobStops: await rest.getStops(job.id) };
}

const DAY = readFileSync(new URL("../../examples/town/day.csv", import.meta.url));
const PAIRS = "id,pickup lat,pickup lon,dropoff lat,dropoff lon,weight\na,48,16,48.1,16,3\nb,48.05,16.1,48,16.2,2";

test.each([
  ["a full day", DAY, "speed=20km/h&startTime=08:00&capacity=600&break=30min@11:30-13:30&skipIfNeeded&maxDuration=8h"],
  ["dates", "lat,lon,due\n48,16,\n48.1,16,2026-05-04 09:00\n48,16.1,2026-05-04 12:00", "speed=10&startTime=08:00"],
  ["shipments", PAIRS, "capacity=4&open"],
])("the stops and the setting of %s make a request with the same schedule", async (_, body, query) => {
  const { tour, jobStops } = await jobOf(body, query);
  const again = await rest.evaluate(changedRequest("", jobStops, tour, NO_CHANGES));
  const { foundAt, ...same } = tour;
  expect(again.tour).toEqual(same);
});

test("dropping a pair renumbers the other", async () => {
  const { tour, jobStops } = await jobOf(PAIRS, "capacity=4&open");
  const again = await rest.solve(changedRequest("", jobStops, tour, { ...NO_CHANGES, dropped: [0, 1] }));
  expect(again.tour.ids).toEqual(["b (pickup)", "b"]);
});

test("a job on a matrix has no setting, since its stops alone would be another problem", async () => {
  const stops = [0, 1, 2].map((x) => ({ x, y: 0 }));
  for (const name of ["matrix", "durations", "distances"]) {
    expect((await jobOf({ instance: { stops, [name]: randomMatrix(3) } })).jobStops.setting).toBeUndefined();
  }
});

test("each route of the OpenAPI document has an example that works, and a reply with what is marked as required", async () => {
  const { paths, components } = await rest.call("GET", "/openapi.json");
  const request = paths["/v1/jobs"].post.requestBody.content["application/json"].example;
  for (const [path, operations] of Object.entries(paths)) {
    for (const [method, { requestBody, responses }] of Object.entries(operations)) {
      const { id } = await endOf(rest, await rest.createJob(request));
      const [status, { content = {} }] = Object.entries(responses)[0];
      const url = path.replace("{id}", id).replace(/tour$/, "tour?format=csv");
      const reply = await rest.send(method.toUpperCase(), url, requestBody?.content["application/json"].example);
      const { example, schema } = content[reply.headers.get("content-type")?.split(";")[0]] ?? {};
      expect([url, reply.status, example !== undefined]).toEqual([url, Number(status), status !== "204"]);
      if (schema?.$ref === undefined) continue;
      const { required } = components.schemas[schema.$ref.split("/").at(-1)];
      for (const json of [example, await reply.json()])
        expect(Object.keys(json)).toEqual(expect.arrayContaining(required));
    }
  }
  expect(components.schemas.SolveRequest.required).toEqual(["instance"]);
});

test("a lock stops short of the route's end, so that a stop can still be added", async () => {
  const { tour, jobStops } = await jobOf("id,lat,lon\na,48,16\nb,48.1,16\nc,48.2,16", "start=0&end=2");
  const added = [{ id: "new", lat: 48.3, lon: 16, serviceTime: 0 }];
  const again = await rest.solve(changedRequest("", jobStops, tour, { ...NO_CHANGES, added, locked: tour.order }));
  expect(again.tour.ids).toEqual(["a", "b", "new", "c"]);
});
