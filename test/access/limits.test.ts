import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { connect } from "node:http2";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parseKeys } from "../../src/access/keys.js";
import { firstTourOf, readAll } from "../support/clients.js";
import { endless, randomMatrix, randomStops, tsplibOf } from "../support/instances.js";
import { BACKENDS, newStore, startService, TRANSPORTS } from "../support/service.js";

const MIB = 2 ** 20;
const apiKeys = parseKeys("north:n,south:s,east:e");
const brief = { instance: { stops: randomStops(5) } };
const naming = (status, words) => ({ status, message: expect.stringContaining(words) });
const tooLarge = (words) => naming("INVALID_ARGUMENT", words);
const busy = (words) => ({ ...naming("RESOURCE_EXHAUSTED", words), retryAfter: expect.stringMatching(/^[1-9]\d*$/) });

describe("a limit of size", async () => {
  const sizes = {
    maxBodyMib: 1,
    maxStops: 40,
    maxMatrixStops: 20,
    maxTimeMs: 5000,
    maxJsonDepth: 8,
    maxPopulation: 50,
  };
  const service = await startService(sizes);
  const limits = { evaluations: 1 };

  describe.each(TRANSPORTS)("over %s", (transport) => {
    test.each([
      ["stops", 40, (count) => ({ instance: { stops: randomStops(count) }, limits })],
      ["stops in a matrix", 20, (count) => ({ instance: { matrix: randomMatrix(count) }, limits })],
      ["time", 5000, (timeMs) => ({ ...brief, limits: { ...limits, timeMs } })],
      ["a population in a name", 50, (count) => ({ ...brief, algorithm: `EA(2+${count})`, limits })],
      ["a population in params", 50, (population) => ({ ...brief, algorithm: "EAX", params: { population }, limits })],
      ["a param's own range", 32, (candidates) => ({ ...brief, algorithm: "CLK", params: { candidates }, limits })],
    ])("on %s takes %i, and names it beyond", async (_, most, requestWith) => {
      expect((await service[transport].solve(requestWith(most))).state).toBe("SUCCEEDED");
      await expect(service[transport].createJob(requestWith(most + 1))).rejects.toMatchObject(tooLarge(` ${most}`));
    });
  });

  test.each([
    ["as it is", (text) => text, {}],
    ["as a zipped file", gzipSync, {}],
    ["zipped on its way", gzipSync, { "content-encoding": "gzip" }],
  ])("on a body %s holds to the byte", async (_, pack, headers) => {
    const send = (bytes) => service.rest.call("POST", "/v1/solve", pack(JSON.stringify(brief).padEnd(bytes)), headers);
    expect((await send(MIB)).state).toBe("SUCCEEDED");
    await expect(send(MIB + 1)).rejects.toMatchObject({ httpStatus: 413, ...tooLarge("at most 1 MiB") });
  });

  test("on a gRPC message holds too", async () => {
    const send = (bytes) => service.grpc.solve({ instance: { file: tsplibOf(randomStops(5)).padEnd(bytes) } });
    expect((await send(MIB - 100)).state).toBe("SUCCEEDED");
    await expect(send(MIB)).rejects.toMatchObject(naming("RESOURCE_EXHAUSTED", `${MIB}`));
  });

  test("on a body refuses it by its declared length, before it is sent", async () => {
    const headers = { "content-length": 2 ** 40, expect: "100-continue" };
    const request = httpRequest(`${service.url}/v1/solve`, { method: "POST", headers }).on("error", () => {});
    const answer = await Promise.race([once(request, "continue"), once(request, "response")]);
    expect(answer[0]?.statusCode).toBe(413);
    request.destroy();
  });

  test("on nesting counts no bracket in a text", async () => {
    const nested = (depth) =>
      `{"type":"MultiPoint","coordinates":[[1,2],[3,4]],"a":${"[".repeat(depth - 1)}"\\"[["${"]".repeat(depth - 1)}}`;
    expect((await service.rest.solve(nested(8))).state).toBe("SUCCEEDED");
    await expect(service.rest.solve(nested(9))).rejects.toMatchObject(tooLarge("nested at most 8 deep"));
  });

  test("on stops refuses a vast DIMENSION from the header alone", async () => {
    const file =
      "DIMENSION: 4000000000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0";
    await expect(service.rest.solve(file)).rejects.toMatchObject(tooLarge("4000000000 stops"));
  });
});

describe.each(TRANSPORTS)("a limit of load over %s", (transport) => {
  const callersOf = (service) => ["n", "s", "e"].map((key) => service.withKey(key)[transport]);

  test("on a key's rate leaves other keys alone", async () => {
    const [north, south] = callersOf(await startService({ apiKeys, maxKeyCallsPerMinute: 3 }));
    for (let call = 0; call < 3; call++) await north.getStatus();
    await expect(north.getStatus()).rejects.toMatchObject(busy("at most 3 calls a minute"));
    expect(await south.getStatus()).toMatchObject({ workers: 1 });
  });

  test.each(BACKENDS)("on unfinished jobs in the %s backend holds for a key and for all", async (backend) => {
    const settings = { ...(await newStore(backend)), apiKeys, maxJobs: 3, maxKeyJobs: 2 };
    const service = await startService(settings);
    const [north, south] = callersOf(service);
    const first = await north.createJob(endless(), "first");
    const rush = await Promise.allSettled([1, 2, 3].map(() => north.createJob(endless())));
    const refusals = rush.flatMap(({ reason }) => reason ?? []);
    expect(refusals).toMatchObject(Array(2).fill(busy("a key may have at most 2 unfinished jobs")));
    await south.createJob(endless());
    await expect(south.createJob(endless())).rejects.toMatchObject(busy("the service may have at most 3"));
    expect((await north.createJob(endless(), "first")).id).toBe(first.id);
    await north.cancelJob(first.id);
    expect((await south.createJob(endless())).state).toBe("QUEUED");
    await service.close();
  });

  test("on Solve calls leaves half to other keys, and CreateJob open", async () => {
    const service = await startService({ apiKeys, maxCalls: 2 });
    const [north, south, east] = callersOf(service);
    const running = north.solveStream(endless());
    await firstTourOf(running);
    await expect(north.solve(brief)).rejects.toMatchObject(busy("a key may have at most 1 Solve calls"));
    const waiting = south.solve(brief);
    await expect.poll(() => service.metric('queue_depth{lane="direct"')).toBe(1);
    await expect(east.solve(brief)).rejects.toMatchObject(busy("at most 2 Solve calls"));
    expect((await east.createJob(brief)).state).toBe("QUEUED");
    running.hangUp();
    expect([(await waiting).state, (await east.solve(brief)).state]).toEqual(["SUCCEEDED", "SUCCEEDED"]);
  });

  test("on streams counts both kinds, and no cancel", async () => {
    const service = await startService({ maxStreams: 2 });
    const client = service[transport];
    const { id } = await client.createJob(endless());
    const [watching, solving] = [client.watchJob(id), client.solveStream(endless())];
    await Promise.all([firstTourOf(watching), firstTourOf(solving)]);
    await expect(readAll(client.watchJob(id))).rejects.toMatchObject(naming("RESOURCE_EXHAUSTED", "2 open streams"));
    await client.cancelJob(id);
    await expect.poll(() => readAll(watching).then(() => service.metric("open_streams"))).toBe(1);
    expect(await readAll(client.watchJob(id))).toHaveLength(1);
    solving.hangUp();
  });

  /** Sends the first bytes of a larger request. Returns the function that hangs up. */
  function beginUpload({ url, grpcAddress }, bytes) {
    if (transport === "rest") {
      const request = httpRequest(`${url}/v1/solve`, { method: "POST" }).on("error", () => {});
      request.write(Buffer.alloc(bytes));
      return () => request.destroy();
    }
    const session = connect(`http://${grpcAddress}`);
    const path = "/roundsman.v1.SolverService/Solve";
    const stream = session.request({ ":method": "POST", ":path": path, "content-type": "application/grpc" });
    const message = Buffer.alloc(bytes);
    message.writeUInt32BE(MIB, 1);
    stream.on("error", () => {}).write(message);
    return () => session.destroy();
  }

  test("on uploads counts bytes as they arrive, until a worker has them", async () => {
    const service = await startService({ maxBodyMib: 1, maxUploadMib: 1 });
    const padded = (share, { instance, ...rest } = brief) => ({
      ...rest,
      instance: { file: tsplibOf(instance.stops).padEnd(share * MIB) },
    });
    const hangUp = beginUpload(service, MIB / 2);
    await expect.poll(() => service.metric("upload_bytes")).toBeGreaterThan(0.49 * MIB);
    for (const client of [service.rest, service.grpc]) {
      expect((await client.solve(padded(0.45))).state).toBe("SUCCEEDED");
      await expect(client.solve(padded(0.55))).rejects.toMatchObject(busy("at most 1 MiB of uploads in flight"));
    }
    hangUp();
    await expect.poll(() => service.metric("upload_bytes")).toBe(0);
    const running = service[transport].solveStream(padded(0.9, endless()));
    await firstTourOf(running);
    expect(await service.metric("upload_bytes")).toBe(0);
    running.hangUp();
  });
});
