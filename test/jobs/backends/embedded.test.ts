import { open } from "lmdb";
import { expect, test } from "vitest";
import { endOf } from "../../support/clients.js";
import { roundsman, serve } from "../../support/command.js";
import { endless, expectHonestTour, randomMatrix, randomStops } from "../../support/instances.js";
import { newFolder, startService } from "../../support/service.js";

const brief = { instance: { stops: randomStops(10) } };

test("a store in a later format is refused", async () => {
  const dataDir = newFolder();
  const store = open({ path: dataDir, noSubdir: false });
  await store.openDB("meta", { encoding: "string" }).put("formatVersion", "99");
  await store.close();
  await expect(startService({ dataDir })).rejects.toThrow("format 99");
});

test("a second server on a folder is refused, and the first goes on", async () => {
  const { dataDir, rest } = await startService();
  const second = await roundsman(["serve", "--data-dir", dataDir, "--http-port", "0", "--grpc-port", "0"]).ended;
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining("another server is using it") });
  expect((await endOf(rest, await rest.createJob(brief))).state).toBe("SUCCEEDED");
});

test("a full disk refuses a job plainly, and damages nothing", async () => {
  const dataDir = newFolder();
  // No file may pass 2,048 blocks, which is 1 or 2 MiB.
  const { rest, child, ended } = await serve({ dataDir }, { under: ["sh", "-c", 'ulimit -f 2048; exec "$@"', "sh"] });
  const before = await endOf(rest, await rest.createJob(brief));
  for (let attempt = 0; attempt < 2; attempt++) {
    const refusal = { httpStatus: 503, reason: "STORE_FULL", message: expect.stringContaining("the disk is full") };
    await expect(rest.createJob({ instance: { stops: randomStops(150_000) } }, "key")).rejects.toMatchObject(refusal);
  }
  const after = await endOf(rest, await rest.createJob(brief, "key"));
  child.kill("SIGTERM");
  expect((await ended).code).toBe(0);
  const next = await startService({ dataDir });
  const { jobs } = await next.rest.listJobs();
  expect(await Promise.all(jobs.map(({ id }) => next.rest.getJob(id)))).toEqual([after, before]);
});

test("on a disk that jobs have filled, all can be deleted at once or expire, and the log stays JSON", async () => {
  const dataDir = newFolder();
  const limited = { under: ["sh", "-c", 'ulimit -f 2048; exec "$@"', "sh"] };
  const fill = async ({ rest }) => {
    const jobs = [await rest.createJob(endless())];
    // Ever smaller requests take whatever room is left.
    for (const count of [2000, 200, 3]) {
      const request = { instance: { stops: randomStops(count) }, limits: { evaluations: 1 } };
      const createAll = async () => {
        for (;;) jobs.push(await rest.createJob(request, `${jobs.length}`));
      };
      await expect(createAll()).rejects.toMatchObject({ reason: "STORE_FULL" });
    }
    return jobs;
  };
  const first = await serve({ dataDir }, limited);
  await Promise.all((await fill(first)).map(({ id }) => first.rest.deleteJob(id)));
  expect((await first.rest.listJobs()).jobs).toEqual([]);
  const [running] = await fill(first);
  await first.rest.cancelJob(running.id);
  first.child.kill("SIGTERM");
  expect(await first.ended).toMatchObject({ code: 0, stderr: "" });

  const second = await serve({ dataDir, keepJobsMs: 1 }, limited);
  await expect.poll(async () => (await second.rest.listJobs()).jobs).toEqual([]);
  expect(second.output.stderr).toBe("");
});

test("a large request is stored whole, and none is kept without its job", async () => {
  const service = await startService();
  const { dataDir, grpc } = service;
  const request = { instance: { matrix: randomMatrix(1100) }, limits: { evaluations: 1 } };
  const job = await grpc.createJob(request, "key");
  expect((await grpc.createJob(request, "key")).id).toBe(job.id);
  expectHonestTour(request.instance, (await endOf(grpc, job)).tour);
  await service.close();

  const withRequests = async (use) => {
    const store = open({ path: dataDir, noSubdir: false });
    return Promise.resolve(use(store.openDB("requests", { encoding: "binary" }))).finally(() => store.close());
  };
  const storedIds = () => withRequests((requests) => [...requests.getKeys()]);
  expect(await storedIds()).toEqual([job.id]);
  await withRequests((requests) => requests.put("left by a crash", Buffer.from("request")));
  await (await startService({ dataDir })).close();
  expect(await storedIds()).toEqual([job.id]);
});
