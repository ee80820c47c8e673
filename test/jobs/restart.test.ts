import { open } from "lmdb";
import { expect, test } from "vitest";
import { endOf, firstTourOf, readAll } from "../support/clients.js";
import { endless, expectHonestTour, randomStops } from "../support/instances.js";
import { newFolder, startService } from "../support/service.js";

test("a shutdown ends open calls with their tours, and the next start carries stored jobs on", async () => {
  const first = await startService();
  const brief = { instance: { stops: randomStops(10) } };
  const ended = await endOf(first.rest, await first.rest.createJob(brief, "key"));
  const trace = await first.rest.getTrace(ended.id);
  const request = endless(2000);
  const running = await first.rest.createJob(request);
  const queued = await first.rest.createJob(brief);
  const watcher = first.grpc.watchJob(running.id);
  const seen = await firstTourOf(watcher);
  const direct = first.rest.solveStream(request);
  await firstTourOf(direct);

  const [states, refusal] = await Promise.all([
    readAll(direct),
    readAll(watcher).catch((error) => error),
    first.close(),
  ]);
  expect(states.at(-1)).toMatchObject({ state: "SUCCEEDED", stopReason: "INTERRUPTED" });
  expect(refusal.status).toBe("UNAVAILABLE");

  const { rest } = await startService({ dataDir: first.dataDir });
  expect(await rest.getJob(ended.id)).toEqual(ended);
  expect(await rest.getTrace(ended.id)).toEqual(trace);
  expect((await rest.createJob(brief, "key")).id).toBe(ended.id);
  await expect.poll(async () => (await rest.getJob(running.id)).state).toBe("RUNNING");
  const resumed = await rest.cancelJob(running.id);
  expect(resumed.tour.cost).toBeLessThanOrEqual(seen.tour.cost);
  expectHonestTour(request.instance, resumed.tour);
  expect((await endOf(rest, queued)).state).toBe("SUCCEEDED");
});

test("a store in a later format is refused", async () => {
  const dataDir = newFolder();
  const store = open({ path: dataDir, noSubdir: false });
  await store.openDB("meta", { encoding: "string" }).put("formatVersion", "99");
  await store.close();
  await expect(startService({ dataDir })).rejects.toThrow("format 99");
});
