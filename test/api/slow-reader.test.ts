import { describe, expect, test } from "vitest";
import { firstTourOf, readUntil } from "../support/clients.js";
import { endless } from "../support/instances.js";
import { startService, TRANSPORTS } from "../support/service.js";

const service = await startService();
const IMPROVEMENTS = 60;
/**
 * Each state of the job takes 2 MB, so only a few fit in the sockets, and grpc-js's client buffers 16. If a stalled
 * reader gets more than this, the service has queued them.
 */
const MOST_IN_TRANSIT = 24;

// On this many stops, CLK has a better tour each time that the worker may report one.
const request = { ...endless(20_000), algorithm: "CLK" };
for (const stop of request.instance.stops) stop.id = "x".repeat(100);

async function countUpTo(revision, stream) {
  let count = 0;
  await readUntil(stream, (job) => ++count && job.revision >= revision);
  stream.hangUp();
  return count;
}

test("a reader over either transport who stops reading has no states of a stored job queued for it", async () => {
  const { id } = await service.rest.createJob(request);
  const stalled = TRANSPORTS.map((transport) => service[transport].watchJob(id));
  await Promise.all(stalled.map(firstTourOf));
  // Other readers are not held up meanwhile.
  for (const transport of TRANSPORTS) {
    const revision = async () => (await service[transport].getJob(id, true)).revision;
    await expect.poll(revision, { interval: 100 }).toBeGreaterThan(IMPROVEMENTS);
  }
  const counts = await Promise.all(stalled.map((stream) => countUpTo(IMPROVEMENTS, stream)));
  for (const count of counts) expect(count).toBeLessThanOrEqual(MOST_IN_TRANSIT);
  await service.rest.deleteJob(id);
  await expect.poll(() => service.metric("open_streams")).toBe(0);
});

describe.each(TRANSPORTS)("a reader over %s who stops reading", (transport) => {
  const client = service[transport];

  test("has no states of SolveStream queued for it", async () => {
    const stalled = client.solveStream(request);
    await firstTourOf(stalled);
    // The count of evaluations moves with each better tour that leaves the worker.
    const counts = new Set();
    await expect
      .poll(async () => counts.add(await service.metric("evaluations_total")).size)
      .toBeGreaterThan(IMPROVEMENTS);
    expect(await countUpTo(IMPROVEMENTS, stalled)).toBeLessThanOrEqual(MOST_IN_TRANSIT);
    await expect.poll(service.busyWorkers).toBe(0);
  });
});
