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

describe.each(TRANSPORTS)("a reader over %s who stops reading", (transport) => {
  const client = service[transport];

  test("has no states of a stored job queued for it, and holds up no other reader", async () => {
    const { id } = await client.createJob(request);
    const stalled = client.watchJob(id);
    await firstTourOf(stalled);
    await expect.poll(async () => (await client.getJob(id, true)).revision).toBeGreaterThan(IMPROVEMENTS);
    expect(await countUpTo(IMPROVEMENTS, stalled)).toBeLessThanOrEqual(MOST_IN_TRANSIT);
    await client.deleteJob(id);
    await expect.poll(() => service.metric("open_streams")).toBe(0);
  });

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
