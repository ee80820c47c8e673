import { expect, test } from "vitest";
import { Lanes } from "../../src/workers/lanes.js";

test("helpers get only workers that no task has or waits for", async () => {
  const lanes = new Lanes(2);
  const { signal } = new AbortController();
  await lanes.enter("direct", signal);
  await lanes.enter("stored", signal);
  const helper = lanes.enter("helping", signal);
  const caller = lanes.enter("direct", signal);
  lanes.leave("stored");
  expect([await caller, lanes.waitingIn("helping")]).toEqual([true, 1]);
  lanes.leave("direct");
  expect([await helper, lanes.busyWorkers]).toEqual([true, 2]);
});
