import { once } from "node:events";
import { createServer, request as httpRequest } from "node:http";
import { connect } from "node:http2";
import { networkInterfaces } from "node:os";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { RoundsmanClient } from "../../src/client/client.js";
import { cleanUpLater } from "../support/clean-up.js";
import { firstTourOf, grpcClient, readAll, restClient } from "../support/clients.js";
import { endless, randomStops } from "../support/instances.js";
import { startService } from "../support/service.js";

const brief = { instance: { stops: randomStops(5) } };

function grpcStream(session, method) {
  const headers = { ":method": "POST", ":path": `/roundsman.v1.SolverService/${method}` };
  return session.request({ ...headers, "content-type": "application/grpc" }).on("error", () => {});
}

function grpcSession({ grpcAddress }) {
  const session = connect(`http://${grpcAddress}`);
  cleanUpLater(() => session.destroy());
  return session;
}

test("a SolveStream that waits for a worker is opened by the first heartbeat, and can still be refused", async () => {
  const { rest } = await startService({ heartbeatMs: 20 });
  const running = rest.solveStream(endless());
  await firstTourOf(running);
  const response = await rest.send("POST", "/v1/solve", { instance: {} }, { accept: "text/event-stream" });
  expect([response.status, response.headers.get("content-type")]).toEqual([200, "text/event-stream"]);
  running.hangUp();
  expect(await response.text()).toMatch(/^(: heartbeat\n\n)+event: error\ndata: .*INVALID_ARGUMENT/);
});

test("HEAD on a running job's events is answered at once, and a wrong method with the right ones", async () => {
  const service = await startService();
  const { rest } = service;
  const { id } = await rest.createJob(endless());
  const head = await rest.send("HEAD", `/v1/jobs/${id}/events`);
  expect([head.status, head.headers.get("content-type")]).toEqual([200, "text/event-stream"]);
  expect(await service.metric("open_streams")).toBe(0);
  for (const [method, path, allowed] of [
    ["GET", "/v1/solve", "POST"],
    ["PUT", `/v1/jobs/${id}`, "GET, HEAD, DELETE"],
    ["POST", "/healthz", "GET, HEAD"],
  ]) {
    const response = await rest.send(method, path);
    expect([response.status, response.headers.get("allow")]).toEqual([405, allowed]);
    expect((await response.json()).error).toMatchObject({ status: "UNIMPLEMENTED", reason: "WRONG_METHOD" });
  }
});

test("an upload that stalls gets an error of the service's own, and frees its bytes", async () => {
  const service = await startService({ idleMs: 50, keepAliveMs: 120_000 });
  const request = httpRequest(`${service.url}/v1/solve`, { method: "POST" }).on("error", () => {});
  request.write("{");
  const [response] = await once(request, "response");
  expect([response.statusCode, (await json(response)).error.reason]).toEqual([408, "UPLOAD_STALLED"]);
  const stream = grpcStream(grpcSession(service), "Solve");
  stream.write(Buffer.from([0, 0, 1, 0, 0, ...Array(1000).fill(0)]));
  expect((await once(stream, "response"))[0]).toMatchObject({ "grpc-status": "4" });
  expect(await service.metric("upload_bytes")).toBe(0);
  expect((await service.rest.send("GET", "/healthz")).headers.get("keep-alive")).toBe("timeout=120");
});

test("an old gRPC connection is retired, while its streams go on", async () => {
  const service = await startService({ grpcConnectionAgeMs: 1 });
  const { id } = await service.rest.createJob(endless());
  const watcher = service.grpc.watchJob(id);
  await firstTourOf(watcher);
  const session = grpcSession(service);
  const retired = once(session, "goaway");
  for (let call = 0; call < 2; call++) {
    await once(grpcStream(session, "GetStatus").end(Buffer.alloc(5)).resume(), "close");
    await Promise.all([sleep(5), service.grpc.getStatus()]);
  }
  expect((await retired)[0]).toBe(0);
  await service.grpc.cancelJob(id);
  expect((await readAll(watcher)).at(-1).state).toBe("CANCELLED");
});

test("the host :: takes every family of address that the machine has", async () => {
  const { url, grpcAddress } = await startService({ host: "::" });
  const hasIpv6 = Object.values(networkInterfaces())
    .flat()
    .some(({ address }) => address === "::1");
  for (const host of hasIpv6 ? ["127.0.0.1", "[::1]"] : ["127.0.0.1"]) {
    const grpc = grpcClient(`${host}:${grpcAddress.split(":").at(-1)}`);
    cleanUpLater(() => grpc.raw.close());
    for (const client of [restClient(`http://${host}:${new URL(url).port}`), grpc]) {
      expect((await client.solve(brief)).state).toBe("SUCCEEDED");
    }
  }
});

test.each(["Too Many Requests", '{"error":{"message":"slow down"}}'])(
  "a proxy's 429 with %j is transient",
  async (body) => {
    const proxy = createServer((_, response) => response.writeHead(429, { "retry-after": "3" }).end(body));
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    cleanUpLater(() => proxy.close());
    const error = await new RoundsmanClient(`127.0.0.1:${proxy.address().port}`)
      .getStatus()
      .catch((refusal) => refusal);
    expect([error.status, error.isTransient, error.retryAfterSeconds]).toEqual(["RESOURCE_EXHAUSTED", true, 3]);
  },
);
