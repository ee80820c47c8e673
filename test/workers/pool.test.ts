import { expect, test } from "vitest";
import { endOf, firstTourOf } from "../support/clients.js";
import { endless, randomStops } from "../support/instances.js";
import { startService } from "../support/service.js";

const threadModule = new URL("../support/faulty-thread.js", import.meta.url);
const service = await startService({ workers: 2, workerHeapMib: 64, maxTries: 1 }, { threadModule });
const { rest } = service;
const named = (name) => ({ instance: { name, stops: randomStops(8) } });

test.each([
  ["fault:exit", "WORKER_CRASHED"],
  ["fault:throw", "WORKER_CRASHED"],
  ["fault:heap", "WORKER_OUT_OF_MEMORY"],
])("a worker with %s fails its own job only, and is replaced", async (fault, reason) => {
  const bystander = await rest.createJob(endless());
  const watcher = rest.watchJob(bystander.id);
  await firstTourOf(watcher);
  watcher.hangUp();
  // More failures than the pool has threads.
  for (let i = 0; i < 4; i++) {
    const refusal = { httpStatus: 500, reason, message: expect.not.stringContaining("secret") };
    await expect(rest.solve(named(fault))).rejects.toMatchObject(refusal);
  }
  const failed = await endOf(rest, await rest.createJob(named(fault)));
  expect(failed).toMatchObject({ state: "FAILED", error: expect.stringContaining("the worker") });
  expect((await rest.solve(named("sound"))).state).toBe("SUCCEEDED");
  expect((await rest.cancelJob(bystander.id)).state).toBe("CANCELLED");
});

test("a cancel is answered though the worker hangs, and the worker is then ended", async () => {
  // The search that the last test cancelled may still hold its worker.
  await expect.poll(service.busyWorkers).toBe(0);
  const { id } = await rest.createJob(named("fault:hang"));
  await expect.poll(service.busyWorkers).toBe(1);
  expect((await rest.cancelJob(id)).state).toBe("CANCELLED");
  await expect.poll(service.busyWorkers).toBe(0);
  expect((await rest.solve(named("sound"))).state).toBe("SUCCEEDED");
});

test("a request that would not fit in a worker's heap is refused before it is parsed", async () => {
  const body = `{"instance":{"stops":[${"{},".repeat(2e6)}{}]}}`;
  await expect(rest.solve(body)).rejects.toMatchObject({ httpStatus: 413, message: expect.stringContaining("heap") });
  const stops = Array.from({ length: 4e5 }, () => ({}));
  await expect(service.grpc.solve({ instance: { stops } })).rejects.toThrow("heap");
});
