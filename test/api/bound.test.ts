import { describe, expect, test } from "vitest";
import { endOf } from "../support/clients.js";
import { endless, randomMatrix, randomStops } from "../support/instances.js";
import { startService, TRANSPORTS } from "../support/service.js";

const service = await startService();
const instance = { stops: randomStops(400) };

describe.each(TRANSPORTS)("over %s", (transport) => {
  const client = service[transport];

  test("targetGap ends a job once its tour is proven that near the best", async () => {
    const job = await client.solve({ instance, seed: 1, limits: { targetGap: 0.02, timeMs: 3.6e6 } });
    expect(job.stopReason).toBe("TARGET_REACHED");
    expect(job.gap).toBeCloseTo((job.tour.cost - job.lowerBound) / job.lowerBound, 12);
    expect(job.gap).toBeGreaterThan(0);
    expect(job.gap).toBeLessThanOrEqual(0.02);
  });

  test("branch-and-bound ends with a proof", async () => {
    const job = await client.solve({ ...endless(40), algorithm: "branch-and-bound" });
    expect(job).toMatchObject({ stopReason: "OPTIMAL", gap: 0, lowerBound: job.tour.cost });
  });

  test("a stored job shows its bound while it runs, and keeps it when cancelled", async () => {
    const { id } = await client.createJob({ instance, bound: true, limits: { timeMs: 3.6e6 } });
    await expect.poll(async () => (await client.getJob(id)).gap ?? 1).toBeLessThan(0.05);
    const job = await client.cancelJob(id);
    expect(job.lowerBound).toBeLessThan(job.tour.cost);
  });

  test("a bound that is not positive gives no gap", async () => {
    const matrix = randomMatrix(300).map((row) => row.map((cost) => -cost));
    const request = { instance: { matrix }, algorithm: "CLK", bound: true, limits: { evaluations: 1 } };
    const job = await endOf(client, await client.createJob(request));
    expect([job.lowerBound < job.tour.cost, job.gap]).toEqual([true, undefined]);
  });

  test("a negative targetGap is refused", async () => {
    const refusal = { status: "INVALID_ARGUMENT", message: expect.stringContaining("0.01 for 1%") };
    await expect(client.solve({ instance, limits: { targetGap: -1 } })).rejects.toMatchObject(refusal);
  });
});
