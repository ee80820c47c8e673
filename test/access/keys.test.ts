import { describe, expect, test } from "vitest";
import { parseKeys } from "../../src/access/keys.js";
import { endOf, readAll } from "../support/clients.js";
import { roundsman } from "../support/command.js";
import { endless, randomStops } from "../support/instances.js";
import { BACKENDS, newStore, startService, TRANSPORTS } from "../support/service.js";

const apiKeys = parseKeys("north:hush-1, north:hush:2,south:hush-3");
const brief = { instance: { stops: randomStops(8) } };

describe.each(BACKENDS)("with keys and the %s backend", async (backend) => {
  const service = await startService({ ...(await newStore(backend)), apiKeys });
  const [north, northAgain, south] = ["hush-1", "hush:2", "hush-3"].map(service.withKey);

  describe.each(TRANSPORTS)("over %s", (transport) => {
    const jobCalls = (client, id) => [
      ...[
        client.getJob,
        client.getTrace,
        client.getStops,
        client.evaluateAsSent,
        client.cancelJob,
        client.deleteJob,
      ].map((call) => () => call(id)),
      () => readAll(client.watchJob(id)),
    ];

    test.each(["", "hush", "hush-11", "north:hush-1"])("every call is refused with the key %j", async (key) => {
      const client = service.withKey(key)[transport];
      const calls = [
        ...jobCalls(client, "any"),
        ...[client.solve, client.createJob, client.evaluate].map((call) => () => call(brief)),
        () => readAll(client.solveStream(brief)),
        client.listJobs,
        client.listAlgorithms,
        client.getStatus,
      ];
      for (const call of calls) await expect(call()).rejects.toMatchObject({ status: "UNAUTHENTICATED" });
    });

    test("a job does not exist for another key, and does for another secret of its own", async () => {
      const { id } = await north[transport].createJob(endless());
      await expect.poll(async () => (await north[transport].getJob(id)).tour).toBeDefined();
      for (const call of [
        ...jobCalls(south[transport], id),
        () => south.rest.call("GET", `/v1/jobs/${id}/tour?format=csv`),
      ]) {
        await expect(call()).rejects.toMatchObject({ status: "NOT_FOUND", message: `there is no job "${id}"` });
      }
      for (const fields of [{}, { state: "RUNNING" }]) {
        const listed = async (caller) => (await caller[transport].listJobs(fields)).jobs.map((job) => job.id);
        expect(await listed(south)).not.toContain(id);
        expect(await listed(northAgain)).toContain(id);
      }
      expect((await northAgain[transport].cancelJob(id)).state).toBe("CANCELLED");
    });

    test("an idempotency key is each caller's own", async () => {
      const create = async (caller) => (await caller[transport].createJob(brief, transport)).id;
      const id = await create(north);
      expect([await create(south), await create(northAgain)]).toEqual([expect.not.stringContaining(id), id]);
    });
  });

  test("probes and metrics need no key, and the log names the caller but no secret", async () => {
    for (const path of ["/healthz", "/readyz", "/metrics"])
      expect((await service.rest.send("GET", path)).status).toBe(200);
    expect((await service.rest.send("GET", "/v1/status")).headers.get("www-authenticate")).toBe("Bearer");
    await endOf(south.grpc, await south.rest.createJob(brief));
    expect(service.logLines.join()).toContain('"caller":"south"');
    expect(service.logLines.join()).not.toContain("hush");
  });
});

test("the command line takes its key from the environment", async () => {
  const { url } = await startService({ apiKeys });
  const solve = (env) => roundsman(["solve", "examples/deliveries.json", "--server", url], { env }).ended;
  expect(await solve({})).toMatchObject({ code: 1, stderr: expect.stringContaining("needs a key") });
  expect(await solve({ ROUNDSMAN_API_KEY: "hush-3" })).toMatchObject({ code: 0, stderr: "" });
});
