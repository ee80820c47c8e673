import { once } from "node:events";
import { connect } from "node:net";
import { createServer } from "node:tls";
import { describe, expect, test } from "vitest";
import { MovableRedis } from "../../../bench/failover.js";
import { keys } from "../../../src/jobs/backends/redis/keys.js";
import { cleanUpLater } from "../../support/clean-up.js";
import { endOf, firstTourOf, readAll } from "../../support/clients.js";
import { roundsman, serve } from "../../support/command.js";
import { endless, randomStops } from "../../support/instances.js";
import { hasRedis } from "../../support/needs.js";
import { commandsTo, newRedis, startService } from "../../support/service.js";

const brief = { instance: { stops: randomStops(10) } };
const full = { httpStatus: 503, reason: "STORE_FULL" };

/** Tries until the service takes a job, and expects it to end well. */
async function expectJobsToRun({ rest }) {
  await expect.poll(() => rest.createJob(brief, "probe").then(Boolean, () => false)).toBe(true);
  const job = await rest.createJob(brief, "probe");
  await expect.poll(() => rest.getJob(job.id).then(({ state }) => state, String)).toBe("SUCCEEDED");
}

const logged = ({ logLines }, words) => logLines.filter((line) => line.includes(words)).length;

describe.runIf(hasRedis)("a replica", () => {
  test("that retakes its own job after a lost lease keeps the new lease, and counts one try", async () => {
    const redis = await newRedis();
    const service = await startService({ redisUrl: redis.url, workers: 2, maxTries: 2 });
    const commands = commandsTo(redis);
    const { id } = await service.rest.createJob(endless());
    await firstTourOf(service.rest.watchJob(id));
    const lease = `roundsman:queue:${id}:lock`;
    await commands.del(lease);
    await expect.poll(() => commands.hget(keys.job(id), "deaths")).toBe("1");
    await expect.poll(async () => (await service.rest.getJob(id)).state).toBe("RUNNING");
    await expect.poll(service.busyWorkers).toBe(1);
    // The old run has gone. A renewal takes the lease's end further off.
    const [holder, endsAt] = [await commands.get(lease), Date.now() + (await commands.pttl(lease))];
    await expect.poll(async () => Date.now() + (await commands.pttl(lease))).toBeGreaterThan(endsAt + 1500);
    expect([await commands.get(lease), (await service.rest.cancelJob(id)).state]).toEqual([holder, "CANCELLED"]);
  });

  test("whose workers are busy leaves a job to an idle one", async () => {
    const { url: redisUrl } = await newRedis();
    const busy = await startService({ redisUrl, workers: 2 });
    await firstTourOf(busy.rest.solveStream(endless()));
    await firstTourOf(busy.rest.watchJob((await busy.rest.createJob(endless())).id));
    const job = await busy.rest.createJob(brief);
    // Through a call that takes longer than a lease does, the busy replica has had its chance.
    await busy.rest.evaluate({ instance: { stops: randomStops(5000) }, initialOrder: [...Array(5000).keys()] });
    const idle = await startService({ redisUrl });
    expect((await endOf(idle.rest, job)).state).toBe("SUCCEEDED");
  });

  test.each(["silent", "demoted"])("moves to the new primary when the old one is %s", async (kind) => {
    const redis = await MovableRedis.start();
    cleanUpLater(() => redis.stop());
    const service = await startService({ redisUrl: redis.url });
    const before = await endOf(service.rest, await service.rest.createJob(brief));
    await redis.failOver(kind);
    await expectJobsToRun(service);
    expect(await service.rest.getJob(before.id)).toEqual(before);
  });

  test("keeps its watches when Redis closes idle connections, or the one for requests", async () => {
    const redis = await newRedis(["--timeout", "1"]);
    const service = await startService({ redisUrl: redis.url, role: "api" });
    const { id } = await service.rest.createJob(brief);
    const watcher = service.rest.watchJob(id);
    await watcher.jobs.next();
    await once(connect(new URL(redis.url).port, "127.0.0.1").resume(), "close");
    const commands = commandsTo(redis);
    const clients = (await commands.client("LIST", "TYPE", "normal")).trim().split("\n");
    // Two of the service's are as old as each other, and the last is this test's.
    expect(clients.map((line) => /age=(\d+)/.exec(line)[1] > 0)).toEqual([true, true, false]);
    await commands.client("KILL", "ID", /id=(\d+)/.exec(clients[1])[1]);
    await expect.poll(() => service.rest.getStops(id).then(Boolean, () => false)).toBe(true);
    await service.rest.cancelJob(id);
    expect((await readAll(watcher)).at(-1).state).toBe("CANCELLED");
  });

  test("comes up once Redis takes writes, though no connection was lost", async () => {
    const redis = await newRedis(["--min-replicas-to-write", "1"]);
    const service = await startService({ redisUrl: redis.url });
    await expect(service.rest.createJob(brief)).rejects.toMatchObject({ reason: "STORE_UNAVAILABLE" });
    await commandsTo(redis).config("SET", "min-replicas-to-write", "0");
    await expectJobsToRun(service);
  });

  test("works as the ACL user of the manual, who may not ask for INFO", async () => {
    const redis = await newRedis();
    await commandsTo(redis).acl("SETUSER", ..."tsp on >hush ~roundsman:* &roundsman:* +@all -@dangerous".split(" "));
    const service = await serve({ redisUrl: redis.url.replace("//", "//tsp:hush@") });
    await expectJobsToRun(service);
    const { id } = await service.rest.createJob(endless());
    await firstTourOf(service.rest.watchJob(id));
    await service.rest.deleteJob(id);
    expect(service.output).toEqual({ stdout: expect.stringContaining("Redis denies INFO"), stderr: "" });
  });

  test("logs in JSON what ioredis would print", async () => {
    const { url } = await newRedis();
    const { output } = await serve({ redisUrl: url.replace("//", "//:needless@") });
    expect(output).toEqual({ stdout: expect.stringMatching(/^\{.*does not require a password.*\}$/m), stderr: "" });
  });

  test("never takes another database than that of its URL", async () => {
    const redis = await newRedis(["--databases", "2"]);
    await expect(startService({ redisUrl: `${redis.url}/5` })).rejects.toThrow("database number was refused");
    const { stderr } = await roundsman(["serve", "--redis-url", `${redis.url}/jobs`]).ended;
    expect(stderr).toContain("must be a database number");

    await redis.process.stop();
    const early = await startService({ redisUrl: `${redis.url}/5` });
    await redis.process.start();
    await expect.poll(() => logged(early, "database number was refused")).toBe(1);
    await expect(early.rest.createJob(brief)).rejects.toMatchObject({ reason: "STORE_UNAVAILABLE" });
    await expectJobsToRun(await startService({ redisUrl: `${redis.url}/1` }));
    expect(await commandsTo(redis).dbsize()).toBe(0);
  });
});

describe.runIf(hasRedis)("a full Redis", () => {
  test("has room left to run every job that it took", async () => {
    const redis = await newRedis(["--maxmemory", "3mb"]);
    const { rest } = await startService({ redisUrl: redis.url, role: "api" });
    const request = { instance: { stops: randomStops(2000) }, limits: { evaluations: 1 } };
    const jobs = [];
    const fill = async () => {
      for (;;) jobs.push(await rest.createJob(request, `${jobs.length}`));
    };
    await expect(fill()).rejects.toMatchObject(full);
    expect((await rest.createJob(request, "0")).id).toBe(jobs[0].id);
    await startService({ redisUrl: redis.url, role: "worker" });
    for (const job of jobs) expect((await endOf(rest, job)).state).toBe("SUCCEEDED");
    expect(await commandsTo(redis).exists(keys.resultBytes, keys.turn)).toBe(0);
  });

  test("lets a queued job be cancelled or deleted, and is asked for work only now and then", async () => {
    const redis = await newRedis();
    const { rest } = await startService({ redisUrl: redis.url, role: "api" });
    const [cancelled, deleted, kept] = await Promise.all([1, 2, 3].map(() => rest.createJob(brief)));
    const commands = commandsTo(redis);
    await expect.poll(() => commands.scard(keys.unqueued)).toBe(0);
    await commands.config("SET", "maxmemory", "1");
    const since = performance.now();
    const worker = await startService({ redisUrl: redis.url, role: "worker" });
    expect((await rest.cancelJob(cancelled.id)).state).toBe("CANCELLED");
    await rest.deleteJob(deleted.id);
    await expect.poll(() => logged(worker, "OOM")).toBeGreaterThan(1);
    expect(logged(worker, "OOM")).toBeLessThan(4 + (performance.now() - since) / 200);
    await commands.config("SET", "maxmemory", "0");
    expect((await endOf(rest, kept)).state).toBe("SUCCEEDED");
  });

  test("at the first start is used once it has room", async () => {
    const redis = await newRedis(["--maxmemory", "1"]);
    const service = await startService({ redisUrl: redis.url });
    await expect(service.rest.createJob(brief)).rejects.toMatchObject(full);
    await commandsTo(redis).config("SET", "maxmemory", "0");
    await expectJobsToRun(service);
  });
});

test("rediss:// sends the host's name", async () => {
  const names = new Set();
  const SNICallback = (name, answer) => answer(new Error(`${names.add(name).size}`));
  const server = createServer({ SNICallback }).listen(0, "localhost");
  cleanUpLater(() => server.close());
  await once(server, "listening");
  await startService({ redisUrl: `rediss://localhost:${server.address().port}` });
  expect([...names]).toEqual(["localhost"]);
});
