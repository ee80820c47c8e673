import { Redis } from "ioredis";
import { open } from "lmdb";
import { describe, expect, test } from "vitest";
import { StoredJob } from "../../src/gen/roundsman/store/v1/store.js";
import { keys } from "../../src/jobs/backends/redis/keys.js";
import { endOf, firstTourOf, readAll } from "../support/clients.js";
import { serve } from "../support/command.js";
import { endless, expectHonestTour, randomStops } from "../support/instances.js";
import { BACKENDS, newStore, startService } from "../support/service.js";

const threadModule = new URL("../support/faulty-thread.js", import.meta.url);

/** This job finds its only tour at once, so only checkpoints can tell how long it has run. */
const idle = { instance: { stops: Array(30).fill({ x: 1, y: 1 }) }, algorithm: "LK", limits: { stallMs: 3.6e6 } };

/** The time spent at a job's last checkpoint. The API does not show it, so it is read from the store. */
async function checkpointedMs({ redisUrl, dataDir }, id) {
  if (redisUrl !== undefined) {
    const redis = new Redis(redisUrl);
    return Number(await redis.hget(keys.job(id), "spentMs").finally(() => redis.disconnect()));
  }
  const folder = open({ path: dataDir, noSubdir: false, readOnly: true });
  const { spentMs } = StoredJob.decode(folder.openDB("jobs", { encoding: "binary" }).get(id));
  await folder.close();
  return spentMs;
}

describe.each(BACKENDS)("in the %s backend", (backend) => {
  test("a shutdown ends open calls with their tours, and the next start carries stored jobs on", async () => {
    const store = await newStore(backend);
    const first = await startService(store);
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

    const { rest } = await startService(store);
    expect(await rest.getJob(ended.id)).toEqual(ended);
    expect(await rest.getTrace(ended.id)).toEqual(trace);
    expect((await rest.createJob(brief, "key")).id).toBe(ended.id);
    await expect.poll(async () => (await rest.getJob(running.id)).state).toBe("RUNNING");
    const resumed = await rest.cancelJob(running.id);
    expect(resumed.tour.cost).toBeLessThanOrEqual(seen.tour.cost);
    expectHonestTour(request.instance, resumed.tour);
    expect((await endOf(rest, queued)).state).toBe("SUCCEEDED");
  });

  test("a job outlives a killed server with the time that it has spent", async () => {
    const store = await newStore(backend);
    const killed = await serve(store);
    const { id } = await killed.rest.createJob(idle);
    await expect.poll(async () => (await killed.rest.getJob(id)).tour).toBeDefined();
    const laterMs = (await killed.rest.getJob(id)).effort.elapsedMs + 900;
    await expect.poll(() => checkpointedMs(store, id), { interval: 100 }).toBeGreaterThanOrEqual(laterMs);
    killed.child.kill("SIGKILL");
    await killed.ended;

    // Under this ceiling the job ends as soon as it resumes, and adds next to no time of its own.
    const ended = await endOf((await startService({ ...store, maxTimeMs: 1 })).rest, { id });
    expect(ended.stopReason).toBe("TIME_LIMIT");
    expect(ended.effort.elapsedMs).toBeGreaterThanOrEqual(laterMs);
  });

  test("a job outlives a killed server with its tour, until that has happened too often", async () => {
    const store = { ...(await newStore(backend)), maxTries: 2 };
    const killed = await serve(store);
    const { id } = await killed.rest.createJob(idle);
    await expect.poll(async () => (await killed.rest.getJob(id)).tour).toBeDefined();
    const seen = await killed.rest.getJob(id);
    killed.child.kill("SIGKILL");
    await killed.ended;

    const isRunningAfter = ({ rest }, { revision }) =>
      expect.poll(() => rest.getJob(id)).toSatisfy((job) => job.state === "RUNNING" && job.revision > revision);
    const stopped = await serve(store);
    await isRunningAfter(stopped, seen);
    const resumed = await stopped.rest.getJob(id);
    stopped.child.kill("SIGTERM");
    expect(await stopped.ended).toMatchObject({ code: 0, stderr: "" });

    // A clean stop counts as no try.
    const killedAgain = await serve(store);
    await isRunningAfter(killedAgain, resumed);
    killedAgain.child.kill("SIGKILL");
    await killedAgain.ended;
    const failed = await endOf((await startService(store)).rest, { id });
    expect(failed).toMatchObject({ state: "FAILED", error: expect.stringContaining("try 2 of 2"), tour: seen.tour });
  });

  test("a job that keeps killing its worker fails after its tries", async () => {
    const { rest, logLines } = await startService({ ...(await newStore(backend)), maxTries: 3 }, { threadModule });
    const job = await rest.createJob({ instance: { name: "fault:exit", stops: randomStops(8) } });
    expect(await endOf(rest, job)).toMatchObject({ state: "FAILED", error: expect.stringMatching(/crashed.*3 of 3/) });
    expect(logLines.filter((line) => line.includes("a job's run failed"))).toHaveLength(3);
  });

  test("an ended job expires and frees its key, and an unfinished one stays", async () => {
    const { rest } = await startService({ ...(await newStore(backend)), keepJobsMs: 50 });
    const brief = { instance: { stops: randomStops(5) } };
    const ended = await rest.createJob(brief, "key");
    const running = await rest.createJob(endless());
    await expect.poll(async () => (await rest.listJobs()).jobs.map(({ id }) => id)).toEqual([running.id]);
    await expect(rest.getJob(ended.id)).rejects.toMatchObject({ status: "NOT_FOUND" });
    expect((await rest.createJob(brief, "key")).id).not.toBe(ended.id);
    await rest.cancelJob(running.id);
  });
});
