import { expect, test } from "vitest";
import { Lanes } from "../../src/workers/lanes.js";

test("helpers get only workers that no task has or waits for", async () => {
  const lanes = new Lanes(2);
  const { signal } = new AbortController();
  const direct = await lanes.enter("direct", signal);
  const stored = await lanes.enter("stored", signal);
  const helper = lanes.enter("helping", signal);
  const caller = lanes.enter("direct", signal);
  stored.leave();
  expect([Boolean(await caller), lanes.waitingIn("helping")]).toEqual([true, 1]);
  direct.leave();
  expect([Boolean(await helper), lanes.busyWorkers]).toEqual([true, 2]);
});

test("one reading task keeps no worker from a search, and a seat is left only once", async () => {
  const lanes = new Lanes(2);
  const { signal } = new AbortController();
  await lanes.enter("reading", signal);
  const first = await lanes.enter("stored", signal);
  expect(lanes.hasRoomIn("stored")).toBe(true);
  await lanes.enter("stored", signal);
  expect(lanes.hasRoomIn("stored")).toBe(false);
  first.leave();
  first.leave();
  expect(lanes.busyWorkers).toBe(1);
});
