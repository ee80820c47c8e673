import { getContainerRuntimeClient } from "testcontainers";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { addressesOf, buildImage, startReplicas } from "../../bench/containers.js";
import { readMetric } from "../../bench/readings.js";
import { Witness } from "../../bench/suites/faults/witness.js";
import { RoundsmanClient } from "../../src/client/client.js";
import { endOf, grpcClient, restClient } from "../support/clients.js";
import { expectSheetOfWorkbook, expectWholePages } from "../support/installed.js";
import { endless, expectHonestTour, randomStops, range } from "../support/instances.js";

const VARIABLES = { ROUNDSMAN_WORKERS: "1", ROUNDSMAN_API_KEYS: "north:hush" };

beforeAll(buildImage);

async function start(count) {
  const { replicas, stop } = await startReplicas(count, VARIABLES);
  onTestFinished(stop);
  return replicas;
}

const restOf = (container) => restClient(addressesOf(container).url, "hush");
const inEngine = async (container) => (await getContainerRuntimeClient()).container.getById(container.getId());

test("the image solves over both transports, stops cleanly on a signal, and finds its jobs after a restart", async () => {
  const [container] = await start(1);
  const [rest, grpc] = [restOf(container), grpcClient(addressesOf(container).grpcAddress, "hush")];
  onTestFinished(() => grpc.raw.close());
  const brief = { instance: { stops: randomStops(50) } };
  for (const client of [rest, grpc]) expectHonestTour(brief.instance, (await client.solve(brief)).tour);
  await expectWholePages(addressesOf(container).url);
  await expectSheetOfWorkbook(addressesOf(container).url, { authorization: "Bearer hush" });

  const shell = async (command) => (await container.exec(["sh", "-c", command])).output.trim();
  expect(await shell("id -u")).toBe("1000");
  expect(await shell("touch /tmp/file")).toContain("Read-only");
  expect(await shell("ls node_modules")).not.toMatch(/^(typescript|vitest|@valhallajs)$/m);
  // Port 8080 is open for IPv6 too, unless the kernel has none.
  expect(await shell("cat /proc/net/tcp6")).toMatch(/ 0{32}:1F90 |No such file/);
  const engine = await inEngine(container);
  await expect.poll(async () => (await engine.inspect()).State.Health.Status).toBe("healthy");

  const ended = await endOf(rest, await grpc.createJob(brief));
  const { id } = await rest.createJob(endless());
  await expect.poll(async () => (await rest.getJob(id)).tour).toBeDefined();
  const seen = await rest.getJob(id);
  await engine.stop({ t: 60 });
  expect((await engine.inspect()).State.ExitCode).toBe(0);
  await container.restart();
  const again = restOf(container);
  expect(await again.getJob(ended.id)).toEqual(ended);
  await expect.poll(async () => (await again.getJob(id)).state).toBe("RUNNING");
  expect((await again.cancelJob(id)).tour.cost).toBeLessThanOrEqual(seen.tour.cost);
});

test("two replicas with Redis end every job, though one is killed under load", async () => {
  const replicas = await start(2);
  const clients = replicas.map((container) => new RoundsmanClient(addressesOf(container).url, { key: "hush" }));
  // A job that cannot end by itself makes sure that the kill hits a search.
  const { id } = await clients[0].createJob(endless());
  await expect.poll(async () => (await clients[0].getJob(id)).tour).toBeDefined();
  const busy = await Promise.all(replicas.map((replica) => readMetric(addressesOf(replica).url, "busy_workers")));
  const [victim, survivor] = [replicas[busy.indexOf(1)], clients[busy.indexOf(0)]];
  let turn = 0;
  const witnesses = range(20).map((number) => new Witness(number, () => clients[turn++ % 2]));
  await Promise.all(witnesses.map((witness) => witness.submit(200)));
  const watching = Promise.all(witnesses.map((witness) => witness.watch()));
  await (await inEngine(victim)).kill();

  const orphan = await survivor.getJob(id);
  await expect
    .poll(() => survivor.getJob(id))
    .toSatisfy(({ state, revision }) => state === "RUNNING" && revision > orphan.revision);
  expect((await survivor.cancelJob(id)).tour.cost).toBeLessThanOrEqual(orphan.tour.cost);
  await watching;
  expect((await survivor.listJobs({ state: "SUCCEEDED" })).jobs).toHaveLength(20);
});
