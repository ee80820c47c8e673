import { expect, onTestFinished, test, vi } from "vitest";
import { solveHere } from "../support/in-thread.js";
import { endless } from "../support/instances.js";

test("a search stops shortly before its caller's deadline, which leaves time for the reply", () => {
  vi.useFakeTimers({ toFake: ["Date", "performance"] });
  onTestFinished(() => vi.useRealTimers());
  // The clock moves only when the search checks for a cancel, by a millisecond each time.
  const isCancelled = () => {
    vi.advanceTimersByTime(1);
    return false;
  };
  const deadline = Date.now() + 1000;
  expect(solveHere(endless(), { deadline, isCancelled }).stopReason).toBe("TIME_LIMIT");
  expect(deadline - Date.now()).toBeGreaterThan(20);
  expect(deadline - Date.now()).toBeLessThan(200);
});
