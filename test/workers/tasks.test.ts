import { expect, onTestFinished, test, vi } from "vitest";
import { TaskStopped } from "../../src/workers/protocol.js";
import { handlers } from "../../src/workers/tasks.js";
import { warmUp } from "../../src/workers/warm-up.js";
import { solveHere } from "../support/in-thread.js";
import { expectHonestTour, randomMatrix, randomStops, tsplibOf } from "../support/instances.js";

const cancelledAfter = (polls) => {
  let count = 0;
  return () => ++count > polls;
};

test.each([
  ["a TSPLIB file", tsplibOf(randomStops(30_000))],
  ["a matrix", { instance: { matrix: randomMatrix(100) } }],
  ["stops", { instance: { stops: randomStops(30_000) } }],
])("reading %s can be interrupted", (_, body) => {
  expect(() => solveHere(body, { isCancelled: cancelledAfter(3) })).toThrow(TaskStopped);
});

test("a time limit that set-up overruns still gives a first tour, and no search", () => {
  const instance = { stops: randomStops(20_000) };
  const result = solveHere({ instance, limits: { timeMs: 0.001 } });
  expect(result).toMatchObject({ stopReason: "TIME_LIMIT", effort: { evaluations: 1 } });
  expectHonestTour(instance, result);
});

test("a search with no limit ends by itself", () => {
  // With the clock held still, the default time limit cannot come first.
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  expect(solveHere({ instance: { stops: randomStops(40) } }).stopReason).toBe("STALLED");
});

test("the warm-up's samples are all valid requests, and one that real work interrupts is begun again", async () => {
  const solve = vi.spyOn(handlers, "solve");
  onTestFinished(() => solve.mockRestore());
  let asked = 0;
  await warmUp(() => solve.mock.calls.length === 1 && ++asked > 3);
  const [first, second] = solve.mock.calls.map(([{ payload }]) => payload.bytes.toString());
  expect(second === first).toBe(true);
});
