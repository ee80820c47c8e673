import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { keys } from "../../../src/jobs/backends/redis/keys.js";
import { endOf, firstTourOf, readAll } from "../../support/clients.js";
import { serve } from "../../support/command.js";
import { endless, expectHonestTour, randomStops } from "../../support/instances.js";
import { hasRedis } from "../../support/needs.js";
import { commandsTo, newRedis, startService } from "../../support/service.js";

const brief = { instance: { stops: randomStops(10) } };
const away = { status: "UNAVAILABLE" };

const isBack = ({ rest }) => expect.poll(() => rest.listJobs().then(Boolean, () => false)).toBe(true);

describe.runIf(hasRedis)("replicas that share a Redis", () => {
  test("take any call on any job, and may be API or worker alone", async () => {
    const { url: redisUrl } = await newRedis();
    const [one, other] = [await startService({ redisUrl, role: "api" }), await startService({ redisUrl, role: "api" })];
    const request = endless();
    const { id } = await one.rest.createJob(request, "key");
    expect((await other.grpc.createJob(request, "key")).id).toBe(id);
    expect(await other.metric('queue_depth{lane="stored"')).toBe(1);

    const worker = await startService({ redisUrl, role: "worker" });
    const watcher = other.grpc.watchJob(id);
    const seen = await firstTourOf(watcher);
    expect([await one.metric("busy_workers"), await worker.metric("busy_workers")]).toEqual([0, 1]);
    await expect.poll(one.rest.getStatus).toMatchObject({ workers: 3, busyWorkers: 1, queuedJobs: 0 });
    await expect(worker.rest.solve(brief)).rejects.toThrow("only runs jobs");

    const cancelled = await one.rest.cancelJob(id);
    expect(cancelled.tour.cost).toBeLessThanOrEqual(seen.tour.cost);
    expect((await readAll(watcher)).at(-1)).toMatchObject({ state: "CANCELLED", revision: cancelled.revision });
    expect((await other.rest.listJobs()).jobs).toMatchObject([{ id, state: "CANCELLED" }]);
    await expect.poll(() => worker.metric("busy_workers")).toBe(0);
  });

  test("take over from a paused one, which changes nothing when it wakes", async () => {
    const { url: redisUrl } = await newRedis();
    const paused = await serve({ redisUrl });
    const request = endless(5000);
    const { id } = await paused.rest.createJob(request);
    await expect.poll(async () => (await paused.rest.getJob(id)).tour).toBeDefined();
    paused.child.kill("SIGSTOP");

    const heir = await startService({ redisUrl });
    await expect.poll(() => heir.metric("busy_workers")).toBe(1);
    const ended = await heir.rest.cancelJob(id);
    expectHonestTour(request.instance, ended.tour);
    paused.child.kill("SIGCONT");
    await expect.poll(async () => (await paused.rest.send("GET", "/metrics")).text()).toMatch(/busy_workers 0/);
    expect(await heir.rest.getJob(id)).toEqual(ended);
  });

  test("cancel a job whose replica is dead, with its stored tour", async () => {
    const { url: redisUrl } = await newRedis();
    const [dead, { rest }] = [await serve({ redisUrl }), await startService({ redisUrl, role: "api" })];
    const { id } = await rest.createJob(endless());
    await expect.poll(async () => (await rest.getJob(id)).tour).toBeDefined();
    dead.child.kill("SIGKILL");
    await dead.ended;
    const { tour } = await rest.getJob(id);
    expect(await rest.cancelJob(id)).toMatchObject({ state: "CANCELLED", tour });
  });

  test.each([
    ["killed", ({ process }) => process.stop(), ({ process }) => process.start()],
    ["silent", ({ process }) => process.signal("SIGSTOP"), ({ process }) => process.signal("SIGCONT")],
  ])("refuse job calls while Redis is %s, still solve, and recover", async (_, takeAway, bringBack) => {
    const redis = await newRedis();
    const service = await startService({ redisUrl: redis.url });
    const { rest, grpc } = service;
    const { id } = await rest.createJob(endless());
    const watcher = rest.watchJob(id);
    const seen = await firstTourOf(watcher);
    await takeAway(redis);

    await expect(rest.createJob(brief)).rejects.toMatchObject({ httpStatus: 503, reason: "STORE_UNAVAILABLE" });
    await expect(readAll(watcher)).rejects.toMatchObject(away);
    for (const call of [grpc.getJob, grpc.cancelJob, grpc.getTrace]) await expect(call(id)).rejects.toMatchObject(away);
    expect((await rest.solve(brief)).state).toBe("SUCCEEDED");
    expect([await service.metric("store_up"), (await rest.send("GET", "/readyz")).status]).toEqual([0, 200]);

    await bringBack(redis);
    await isBack(service);
    expect((await rest.cancelJob(id)).tour.cost).toBeLessThanOrEqual(seen.tour.cost);
    expect((await endOf(rest, await rest.createJob(brief))).state).toBe("SUCCEEDED");
  });

  test("start before Redis does, and stop cleanly after it", async () => {
    const redis = await newRedis();
    await redis.process.stop();
    const service = await serve({ redisUrl: redis.url });
    await expect(service.rest.listJobs()).rejects.toMatchObject(away);
    await redis.process.start();
    await isBack(service);
    const { id } = await service.rest.createJob(endless());
    await expect.poll(async () => (await service.rest.getJob(id)).tour).toBeDefined();
    await redis.process.stop();
    service.child.kill("SIGTERM");
    expect(await service.ended).toMatchObject({ code: 0, stderr: "" });
  });

  test("run a job whose replica died between storing and queueing it", async () => {
    const redis = await newRedis();
    const dying = await startService({ redisUrl: redis.url, role: "api" });
    const job = await dying.rest.createJob(brief);
    // Alive, its upkeep could note the job as queued just after the queue is wiped.
    await dying.close();
    const commands = commandsTo(redis);
    await commands
      .multi()
      .del(await commands.keys("roundsman:queue:*"))
      .sadd(keys.unqueued, job.id)
      .exec();
    const { rest } = await startService({ redisUrl: redis.url });
    expect((await endOf(rest, job)).state).toBe("SUCCEEDED");
  });

  test("say when Redis is full, and leave no key of a deleted job", async () => {
    const redis = await newRedis();
    const { rest } = await startService({ redisUrl: redis.url });
    const kept = await endOf(rest, await rest.createJob(brief, "key"));
    const commands = commandsTo(redis);
    await commands.config("SET", "maxmemory", "1");
    await expect(rest.createJob(brief)).rejects.toMatchObject({ httpStatus: 503, reason: "STORE_FULL" });
    expect(await rest.getJob(kept.id)).toEqual(kept);
    await rest.deleteJob(kept.id);
    const left = (await commands.keys("*")).filter((key) => !key.startsWith("roundsman:queue:"));
    expect(left.sort()).toEqual([keys.format, keys.replicas]);
  });

  test("refuse a later format or a wrong password, which they never print", async () => {
    const { url } = await newRedis(["--requirepass", "right"]);
    const withPassword = (password) => ({ redisUrl: url.replace("//", `//:${password}@`) });
    const refusal = await startService(withPassword("hush")).catch((error) => error);
    expect(refusal.message).toMatch(/^cannot keep jobs in Redis at 127.0.0.1:\d+: WRONGPASS/);
    expect(inspect(refusal, { depth: null })).not.toContain("hush");
    await commandsTo({ url: withPassword("right").redisUrl }).set(keys.format, 99);
    await expect(startService(withPassword("right"))).rejects.toThrow("format 99");
  });
});
