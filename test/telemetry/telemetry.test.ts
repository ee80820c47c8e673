import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { endOf } from "../support/clients.js";
import { randomStops } from "../support/instances.js";
import { hasPromtool } from "../support/needs.js";
import { startService } from "../support/service.js";

const service = await startService();
const { rest, grpc } = service;
const stops = randomStops(150).map((stop, i) => ({ ...stop, id: `private-${i}` }));
const request = { instance: { name: "private-name", stops }, limits: { evaluations: 700 } };

await rest.call("POST", "/v1/solve", request, { "x-request-id": "from-the-caller" });
await grpc.solve(request);
const stored = await endOf(rest, await rest.createJob(request));
await rest.send("POST", "/v1/solve", { ...request, algorithm: "private-algorithm" });
await rest.send("POST", "/v1/solve", { ...request, initialOrder: [3, 3] });
await rest.send("GET", "/private-path");

test.each([
  ['requests_total{transport="http",route="POST /v1/solve",status="200"}', 1],
  ['requests_total{transport="http",route="POST /v1/solve",status="400"}', 2],
  ['request_duration_seconds_count{transport="grpc",route="Solve",status="OK"}', 1],
  ['jobs{state="SUCCEEDED"}', 1],
  ['jobs_ended_total{lane="direct",state="SUCCEEDED"}', 2],
  ['queue_wait_seconds_count{lane="stored"}', 1],
  ['solve_duration_seconds_count{family="auto",size="up_to_1000"}', 3],
  ['first_tour_seconds_count{family="auto",size="up_to_1000"}', 3],
  ['evaluations_total{family="auto"}', 2100],
  ["workers", 1],
])("%s is %d", async (series, value) => {
  expect(await service.metric(series)).toBe(value);
});

test("the metrics have the gauges and the process's own, and nothing that a caller chose", async () => {
  const text = await service.metrics();
  for (const name of ["queue_depth{", "busy_workers 0", "open_streams{", "nodejs_eventloop_lag_seconds "]) {
    expect(text).toContain(`\nroundsman_${name}`);
  }
  expect(text).not.toMatch(new RegExp(`private|${stored.id}`));
});

test.skipIf(!hasPromtool)("promtool accepts the metrics", async () => {
  const { status, stderr } = spawnSync("promtool", ["check", "metrics"], { input: await service.metrics() });
  expect([status, stderr.toString()]).toEqual([0, ""]);
});

test("each call is logged as JSON with its request id, and with nothing of its instance", () => {
  const calls = service.logLines.map((line) => JSON.parse(line)).filter(({ route }) => route);
  expect(calls[0]).toMatchObject({ requestId: "from-the-caller", route: "POST /v1/solve", status: "200" });
  expect(new Set(calls.map(({ requestId }) => requestId)).size).toBe(calls.length);
  expect(service.logLines.join()).not.toContain("private");
  expect(service.logLines.join()).not.toContain(String(stored.tour.cost));
});

test("a request id that is unsafe to repeat is replaced", async () => {
  const { headers } = await rest.send("GET", "/v1/status", undefined, { "x-request-id": '"><script>' });
  expect(headers.get("x-request-id")).toMatch(/^[\da-f-]{36}$/);
});
