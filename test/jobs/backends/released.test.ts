import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parseKeys } from "../../../src/access/keys.js";
import { FORMAT_VERSION as FOLDER_FORMAT } from "../../../src/jobs/backends/embedded/folder.js";
import { FORMAT_VERSION as REDIS_FORMAT } from "../../../src/jobs/backends/redis/keys.js";
import { endOf } from "../../support/clients.js";
import { ROOT } from "../../support/command.js";
import { expectHonestTour } from "../../support/instances.js";
import { BACKENDS, newFolder, newRedis, startService } from "../../support/service.js";

const STORES = join(ROOT, "test/stores");
const names = readdirSync(STORES).filter((name) => /-\d+$/.test(name));

async function settingsFor(name) {
  const unpack = (file) => (folder) =>
    writeFileSync(join(folder, file), gunzipSync(readFileSync(join(STORES, name, `${file}.gz`))));
  if (name.startsWith("redis")) return { redisUrl: (await newRedis(["--appendonly", "no"], unpack("dump.rdb"))).url };
  const dataDir = newFolder();
  unpack("data.mdb")(dataDir);
  return { dataDir };
}

test("each current format has a store kept for later releases", () => {
  expect(names).toEqual(expect.arrayContaining([`embedded-${FOLDER_FORMAT}`, `redis-${REDIS_FORMAT}`]));
});

test.each(names.filter((name) => BACKENDS.includes(name.split("-")[0])))("the store %s opens whole", async (name) => {
  const { apiKeys, ended, onRoads, unfinished } = JSON.parse(readFileSync(join(STORES, name, "jobs.json"), "utf8"));
  const settings = { ...(await settingsFor(name)), apiKeys: parseKeys(apiKeys), keepJobsMs: 0 };
  const { rest } = (await startService(settings)).withKey(apiKeys.split(":")[1]);

  const ids = [...ended, ...(onRoads ? [{ job: onRoads }] : []), ...unfinished].map(({ job }) => job.id).reverse();
  expect((await rest.listJobs()).jobs.map(({ id }) => id)).toEqual(ids);
  for (const { request, idempotencyKey, job, trace } of ended) {
    expect(await rest.getJob(job.id)).toMatchObject({ objective: "COST", ...job });
    expect(await rest.getTrace(job.id)).toMatchObject(trace);
    expect((await rest.createJob(request, idempotencyKey)).id).toBe(job.id);
    // A download reads the stored request again.
    const file = await (await rest.send("GET", `/v1/jobs/${job.id}/tour?format=tsplib&infeasible=true`)).text();
    expect(file).toContain(job.tour.order.map((stop) => stop + 1).join("\n"));
  }
  if (onRoads !== undefined) {
    // There is no engine now, so the job can resume only from its stored table.
    const { revision } = await rest.getJob(onRoads.id);
    await expect.poll(async () => (await rest.getJob(onRoads.id)).state).toBe("RUNNING");
    const resumed = await rest.cancelJob(onRoads.id);
    expect([resumed.state, resumed.revision > revision, resumed.tour.cost <= onRoads.tour.cost]).toEqual([
      "CANCELLED",
      true,
      true,
    ]);
  }
  const [running, queued] = unfinished;
  await expect.poll(async () => (await rest.getJob(running.job.id)).revision).toBeGreaterThan(running.job.revision + 1);
  const { tour } = await rest.cancelJob(running.job.id);
  expect(tour.cost).toBeLessThanOrEqual(running.job.tour.cost);
  expectHonestTour(running.request.instance, tour);
  expectHonestTour(queued.request.instance, (await endOf(rest, queued.job)).tour);
});

test("jobs from before expiry are kept from the upgrade on, however old they are", async () => {
  const settings = await settingsFor("embedded-1");
  const { ended } = JSON.parse(readFileSync(join(STORES, "embedded-1/jobs.json"), "utf8"));
  const sinceTheirEnd = Date.now() - Date.parse(ended.at(-1).job.endTime);
  const first = await startService({ ...settings, keepJobsMs: sinceTheirEnd });
  await first.close();
  const migrations = ({ logLines }) =>
    logLines.filter((line) => line.includes("migrated")).map((line) => JSON.parse(line));
  expect(migrations(first)).toMatchObject([{ from: 1, to: FOLDER_FORMAT, jobs: ended.length + 2 }]);
  const second = await startService({ ...settings, keepJobsMs: 0 });
  expect((await second.rest.listJobs()).jobs).toHaveLength(ended.length + 2);
  expect(migrations(second)).toEqual([]);
  await second.close();
  const { rest } = await startService({ ...settings, keepJobsMs: 1 });
  await expect.poll(async () => (await rest.listJobs()).jobs).toHaveLength(2);
});

test.runIf(BACKENDS.includes("redis"))("a migration in Redis is logged once", async () => {
  const settings = await settingsFor("redis-1");
  const logged = async () => (await startService(settings)).logLines.filter((line) => line.includes("migrated"));
  expect([await logged(), await logged()]).toEqual([[expect.stringContaining(`"from":1,"to":${REDIS_FORMAT}`)], []]);
});
