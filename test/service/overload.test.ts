import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { connect } from "node:http2";
import { credentials, makeGenericClientConstructor } from "@grpc/grpc-js";
import { describe, expect, test, vi } from "vitest";
import { parseKeys } from "../../src/access/keys.js";
import { RoundsmanClient } from "../../src/client/client.js";
import { GetJobRequest, SolverServiceService } from "../../src/gen/roundsman/v1/solver.js";
import { WorkerPool } from "../../src/workers/pool.js";
import { cleanUpLater } from "../support/clean-up.js";
import { endOf, firstTourOf, toMessage } from "../support/clients.js";
import { endless, randomStops, range } from "../support/instances.js";
import { BACKENDS, newStore, startService, TRANSPORTS } from "../support/service.js";

const apiKeys = parseKeys("north:n,south:s");
const brief = { instance: { stops: randomStops(5) } };
const overloaded = { status: "RESOURCE_EXHAUSTED", retryAfter: "1", message: expect.stringContaining("overloaded") };
const waiting = (service) => service.metric('queue_depth{lane="direct"');

/** Records the seeds of the searches, in the order in which they reach a worker. */
function recordStarts() {
  const seeds = [];
  const { run } = WorkerPool.prototype;
  const spy = vi.spyOn(WorkerPool.prototype, "run").mockImplementation(function (name, input, options) {
    const onProgress = (progress) => {
      if (progress.kind === "accepted") seeds.push(progress.header.seed);
      options.onProgress(progress);
    };
    return run.call(this, name, input, name === "solve" ? { ...options, onProgress } : options);
  });
  cleanUpLater(() => spy.mockRestore());
  return { seeds, spy };
}

describe("behind 60 waiting searches of one key, another key's starts within the next 5", () => {
  const expectTurns = (seeds) => {
    expect(seeds.slice(1, 6)).toContain(99);
    expect(seeds.slice(1).filter((seed) => seed !== 99)).toHaveLength(60);
  };

  test.each(BACKENDS)("as a job in the %s backend", async (backend) => {
    const service = await startService({ ...(await newStore(backend)), apiKeys });
    const [north, south] = ["n", "s"].map((key) => service.withKey(key).rest);
    const { seeds } = recordStarts();
    const { id } = await north.createJob(endless());
    await firstTourOf(north.watchJob(id));
    const jobs = [];
    for (const seed of range(60)) jobs.push(await north.createJob({ ...brief, seed }));
    const other = await south.createJob({ ...brief, seed: 99 });
    await north.cancelJob(id);
    await Promise.all([endOf(north, jobs.at(-1)), endOf(south, other)]);
    expectTurns(seeds);
    expect(seeds.slice(1).filter((seed) => seed !== 99)).toEqual(range(60));
  });

  test("as a Solve call", async () => {
    const service = await startService({ apiKeys });
    const [north, south] = ["n", "s"].map((key) => service.withKey(key).rest);
    const { seeds } = recordStarts();
    const running = north.solveStream(endless());
    await firstTourOf(running);
    const patient = new RoundsmanClient(service.url, { key: "n" });
    const calls = range(60).map((seed) => patient.solve({ ...brief, seed }, { waitSeconds: 100_000 }));
    await expect.poll(() => waiting(service)).toBe(60);
    calls.push(south.solve({ ...brief, seed: 99 }));
    await expect.poll(() => waiting(service)).toBe(61);
    running.hangUp();
    await Promise.all(calls);
    expectTurns(seeds);
  });
});

/** Blocks the one worker, and puts two calls in the queue. Returns the function that frees the worker. */
async function blockWorker(service) {
  const running = service.rest.solveStream(endless());
  await firstTourOf(running);
  const calls = [service.rest.solve(brief), service.rest.solve(brief)];
  await expect.poll(() => waiting(service)).toBe(2);
  // A queue stands once it has not moved for a second.
  await new Promise((resolve) => setTimeout(resolve, 1100));
  return () => {
    running.hangUp();
    return Promise.all(calls);
  };
}

test("a standing queue refuses a call before its body is sent, but not one with a long deadline", async () => {
  const service = await startService();
  const free = await blockWorker(service);
  for (const transport of TRANSPORTS) await expect(service[transport].solve(brief)).rejects.toMatchObject(overloaded);
  const unsent = httpRequest(`${service.url}/v1/solve`, { method: "POST", headers: { expect: "100-continue" } });
  const [answer] = await Promise.race([once(unsent, "continue"), once(unsent, "response")]);
  unsent.on("error", () => {}).destroy();
  expect(answer?.statusCode).toBe(429);
  const patient = [
    service.rest.call("POST", "/v1/solve", brief, { prefer: "return=minimal, wait=100000" }),
    service.grpc.solve(brief, { deadline: Date.now() + 1e8 }),
  ];
  await expect.poll(() => waiting(service)).toBe(4);
  await free();
  expect(await Promise.all(patient)).toMatchObject([{ state: "SUCCEEDED" }, { state: "SUCCEEDED" }]);
});

test("with ROUNDSMAN_MAX_CALLS, calls wait up to that count, and a gRPC retry policy tries again", async () => {
  const service = await startService({ maxCalls: 4 });
  const free = await blockWorker(service);
  const fourth = service.rest.solve(brief);
  await expect.poll(() => waiting(service)).toBe(3);
  const { metadata } = await service.grpc.solve(brief).catch((refusal) => refusal);
  expect(metadata.getMap()).toMatchObject({ "grpc-retry-pushback-ms": "1000", "x-request-id": expect.any(String) });

  const retryPolicy = { maxAttempts: 5, initialBackoff: "1s", maxBackoff: "1s", backoffMultiplier: 1 };
  const methodConfig = [{ name: [{}], retryPolicy: { ...retryPolicy, retryableStatusCodes: ["RESOURCE_EXHAUSTED"] } }];
  const Client = makeGenericClientConstructor(SolverServiceService, "SolverService");
  const options = { "grpc.service_config": JSON.stringify({ methodConfig }) };
  const client = new Client(service.grpcAddress, credentials.createInsecure(), options);
  cleanUpLater(() => client.close());
  const retried = [
    new Promise((resolve) => client.solve(toMessage(brief), (error, job) => resolve(error ?? job))),
    once(client.solveStream(toMessage(brief)), "data").then(([job]) => job),
  ];
  await expect.poll(() => service.logLines.filter((line) => line.includes("QUEUE_FULL")).length).toBeGreaterThan(2);
  await Promise.all([free(), fourth]);
  expect(await Promise.all(retried)).toMatchObject([{ stopCount: 5 }, { stopCount: 5 }]);
});

test.each(BACKENDS)("a full queue of jobs in the %s backend is refused again without a worker", async (backend) => {
  const service = await startService({ ...(await newStore(backend)), maxJobs: 1 });
  const first = await service.grpc.createJob(endless(), "first");
  await firstTourOf(service.rest.watchJob(first.id));
  await expect(service.rest.createJob(brief)).rejects.toThrow("at most 1 unfinished");
  const { spy } = recordStarts();
  for (const client of [service.rest, service.grpc]) {
    for (const key of ["", "new"]) await expect(client.createJob(brief, key)).rejects.toThrow("at most 1 unfinished");
  }
  expect(spy).not.toHaveBeenCalled();
  expect((await service.grpc.createJob(endless(), "first")).id).toBe(first.id);
});

describe("large replies that are not read", () => {
  const stops = randomStops(60_000).map((stop, i) => ({ ...stop, id: `${i}`.padEnd(200, "-") }));

  async function withLargeJob(settings) {
    const service = await startService(settings);
    const job = await service.grpc.createJob({
      instance: { stops },
      limits: { evaluations: 1 },
    });
    await expect.poll(async () => (await service.rest.getJob(job.id, true)).state).toBe("SUCCEEDED");
    return { service, id: job.id };
  }

  async function askAndStall(url) {
    const request = httpRequest(url).on("error", () => {});
    cleanUpLater(() => request.destroy());
    const [response] = await once(request.end(), "response");
    return response.on("error", () => {});
  }

  test("count against the bytes in flight until they are", async () => {
    const { service, id } = await withLargeJob({ maxBodyMib: 20, maxUploadMib: 20 });
    const paths = ["/tour?format=csv", "/stops", ""].map((rest) => `/v1/jobs/${id}${rest}`);
    for (const path of paths) {
      const unread = await askAndStall(service.url + path);
      expect(await service.metric("upload_bytes")).toBeGreaterThan(12e6);
      for (const other of paths) expect((await service.rest.send("GET", other)).status).toBe(429);
      await expect(service.grpc.getJob(id)).rejects.toMatchObject({ status: "RESOURCE_EXHAUSTED" });
      expect((await service.rest.getJob(id, true)).state).toBe("SUCCEEDED");
      await once(unread.resume(), "end");
      await expect.poll(() => service.metric("upload_bytes")).toBe(0);
    }
  });

  test("are cut off after ROUNDSMAN_IDLE_MS", async () => {
    const { service, id } = await withLargeJob({ idleMs: 2000 });
    const unread = await askAndStall(`${service.url}/v1/jobs/${id}`);
    const session = connect(`http://${service.grpcAddress}`);
    cleanUpLater(() => session.destroy());
    const message = GetJobRequest.encode({ id, summary: false }).finish();
    const path = "/roundsman.v1.SolverService/GetJob";
    const stream = session.request({ ":method": "POST", ":path": path, "content-type": "application/grpc" });
    await once(stream.on("error", () => {}).end(Buffer.from([0, 0, 0, 0, message.length, ...message])), "response");
    await expect.poll(() => service.metric("upload_bytes")).toBe(0);
    await expect(once(unread.resume(), "end")).rejects.toThrow("aborted");
  });
});
