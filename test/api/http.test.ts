import { gzipSync } from "node:zlib";
import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, test } from "vitest";
import { endOf } from "../support/clients.js";
import { endless, randomStops, tsplibOf } from "../support/instances.js";
import { startService } from "../support/service.js";

const service = await startService({ maxBodyMib: 1, heartbeatMs: 10 });
const { send, call } = service.rest;
const file = tsplibOf(randomStops(6));

test("a poll is answered 304 until the job changes", async () => {
  const created = await send("POST", "/v1/jobs", endless());
  const path = created.headers.get("location");
  expect([created.status, path]).toEqual([202, `/v1/jobs/${(await created.json()).id}`]);
  const running = (await send("GET", path)).headers.get("etag");
  await call("POST", `${path}/cancel`);
  const changed = await send("GET", path, undefined, { "if-none-match": running });
  const ended = { "if-none-match": changed.headers.get("etag") };
  expect(changed.status).toBe(200);
  expect((await send("GET", path, undefined, ended)).status).toBe(304);
  expect((await send("GET", `${path}?summary=true`, undefined, ended)).status).toBe(200);
});

test("events carry the revision as their id, and reconnecting after the end is answered 204", async () => {
  const { id, revision } = await endOf(service.rest, await call("POST", "/v1/jobs", file));
  const after = (seen) => send("GET", `/v1/jobs/${id}/events`, undefined, { "last-event-id": seen });
  expect(await (await after(revision - 1)).text()).toMatch(new RegExp(`^id: ${revision}\ndata: \\{.*\\}\n\n$`));
  expect((await after(revision)).status).toBe(204);
});

test("a quiet stream has heartbeats", async () => {
  const { body } = await send("POST", "/v1/solve", endless(), { accept: "text/event-stream" });
  let text = "";
  for await (const chunk of body.pipeThrough(new TextDecoderStream())) {
    text += chunk;
    if (text.includes("}\n\n: heartbeat")) break;
  }
  expect(text).toContain("}\n\n: heartbeat\n\n");
});

test.each([
  ["as a form, as curl does", file, { "content-type": "application/x-www-form-urlencoded" }],
  ["gzipped", gzipSync(file), {}],
  ["with a content encoding", gzipSync(file), { "content-encoding": "gzip" }],
])("a file may be sent %s, with the other fields in the query", async (_, body, headers) => {
  const job = await call("POST", "/v1/solve?start=2&end=4&seed=9&name=mine&timeMs=5000", body, headers);
  expect(job).toMatchObject({ name: "mine", seed: 9, stopCount: 6, limits: { timeMs: 5000 } });
  expect([job.tour.order[0], job.tour.order[5]]).toEqual([2, 4]);
});

test("a reply writes its zeros", async () => {
  const job = await service.rest.solve({ instance: { matrix: [[0]] } });
  expect(job).toMatchObject({ gap: 0, warnings: [], error: "", tour: { order: [0], cost: 0, feasible: true } });
});

test("an error has the documented shape", async () => {
  const response = await send("POST", "/v1/solve", { instance: { matrix: [[0, 1], [1]] } });
  const message = "row 1 has 1 cells, but the matrix has 2 rows";
  expect([response.status, await response.json()]).toEqual([
    400,
    { error: { status: "INVALID_ARGUMENT", reason: "BAD_FIELD", field: "instance.matrix[1]", message } },
  ]);
});

const bomb = gzipSync(Buffer.alloc(20 * 2 ** 20, " "));

test.each([
  ["an empty body", "POST /v1/solve", "", 400, "empty"],
  ["broken JSON", "POST /v1/solve", '{"instance":\n {"stops": [}', 400, "line 2, column 13"],
  ["bottomless JSON", "POST /v1/solve", `{"instance":${"[".repeat(400_000)}`, 413, "nested at most 64 deep"],
  ["noise", "POST /v1/solve", Buffer.from([7, 200, 3, 255, 0, 1]), 400, "neither TSPLIB nor JSON"],
  ["cut-off gzip", "POST /v1/solve", gzipSync(file).subarray(0, 40), 400, "cannot be unzipped"],
  ["a body past the limit", "POST /v1/solve", " ".repeat(2 ** 20 + 1), 413, "at most 1 MiB"],
  ["a body that unzips past the limit", "POST /v1/solve", bomb, 413, "at most 1 MiB"],
  ["a query beside a request", "POST /v1/solve?timeMs=5", endless(3), 400, "limits.timeMs"],
  ["a misspelt query field", "POST /v1/solve?timems=5", file, 400, "did you mean timeMs"],
  ["a query field twice", "POST /v1/solve?seed=1&seed=2", file, 400, "seed twice"],
  ["a query field of no call", "GET /v1/status?verbose", undefined, 400, "verbose"],
  ["an unknown state", "GET /v1/jobs?state=DONE", undefined, 400, "SUCCEEDED"],
  ["a broken escape", "GET /v1/jobs/%E0%A4%A", undefined, 400, "cannot be read"],
  ["an unknown route", "GET /v2/solve", undefined, 404, "/v2/solve"],
])("%s is refused", async (_, route, body, httpStatus, words) => {
  const refusal = { httpStatus, message: expect.stringContaining(words) };
  await expect(call(...route.split(" "), body)).rejects.toMatchObject(refusal);
  expect(await call("GET", "/readyz")).toEqual({ status: "ready" });
});

test("/openapi.json is valid OpenAPI 3.1, and has every call but the stream that shares Solve's route", async () => {
  const document = await call("GET", "/openapi.json");
  const validator = new Validator();
  expect([await validator.validate(document), validator.version]).toEqual([{ valid: true }, "3.1"]);
  const operations = Object.values(document.paths).flatMap(Object.values);
  const calls = Object.keys(service.grpc.raw.constructor.service).filter((name) => name !== "solveStream");
  expect(operations.map(({ operationId }) => operationId)).toEqual(expect.arrayContaining(calls));
});

test("negative cells of an OSRM table get a warning that names the lowest", async () => {
  const durations = [
    [-9, -0.1, 5],
    [2, 0, 5],
    [5, -40, 0],
  ];
  const { warnings } = await service.rest.solve({ code: "Ok", durations });
  expect(warnings).toEqual([expect.stringContaining("durations[2][1] is -40, the lowest of 2 negative cells")]);
});
