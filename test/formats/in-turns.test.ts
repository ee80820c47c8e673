import { expect, test } from "vitest";
import { decodeTour, encodeTour, encodeWithTour } from "../../src/formats/proto/tour-in-turns.js";
import { writeJsonInTurns, writeJsonMessage } from "../../src/formats/proto/write-json.js";
import { Job, Tour } from "../../src/gen/roundsman/v1/solver.js";
import { range } from "../support/instances.js";

function jobOf(count) {
  const order = range(count).reverse();
  const tour = {
    order,
    ids: order.map((stop) => `Straße "${stop}"`),
    visits: order.map((stop) => ({ arrival: stop, serviceStart: stop + 0.5, departure: stop + 1 })),
    violations: [{ kind: "LATE", stop: 1, message: "late" }],
    cost: 12.5,
    finishTime: 0,
    foundAt: { elapsedMs: 3, evaluations: 4 },
  };
  return Job.create({ id: "a", createTime: new Date(1), warnings: ["one"], tour });
}

/** Returns the work's result, and how often the event loop ran meanwhile. */
async function countingTurns(work) {
  let turns = 0;
  const tick = () => {
    turns++;
    next = setImmediate(tick);
  };
  let next = setImmediate(tick);
  const result = await work();
  clearImmediate(next);
  return [result, turns];
}

test.each([
  [3, 0],
  [4000, 2],
  [20_001, 10],
])("a tour of %i stops is coded as ever, in at least %i turns", async (count, leastTurns) => {
  const job = jobOf(count);
  const encodeJob = (message) => Buffer.from(Job.encode(message).finish());
  const asJson = (message) => writeJsonMessage("Job", message);
  const ways = [
    async () => String(await writeJsonInTurns("Job", job)),
    async () => asJson(Job.decode(await encodeWithTour("Job", job, encodeJob))),
    async () => asJson({ ...job, tour: await decodeTour(Tour.encode(job.tour).finish()) }),
    async () => asJson({ ...job, tour: await decodeTour(await encodeTour(job.tour)) }),
  ];
  for (const way of ways) {
    const [json, turns] = await countingTurns(way);
    expect(json === asJson(job)).toBe(true);
    expect(turns).toBeGreaterThanOrEqual(leastTurns);
  }
});
