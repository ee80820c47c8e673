import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { refuseLongWait } from "../../src/service/admission.js";
import { Pacer } from "../../src/service/pacer.js";
import { Lanes } from "../../src/workers/lanes.js";
import { range } from "../support/instances.js";

beforeEach(() => {
  vi.useFakeTimers({ toFake: ["setTimeout", "performance", "Date"] });
  onTestFinished(() => vi.useRealTimers());
});

/** Two workers, on a simulated clock. `send` resolves to the call's wait, or to undefined if it is refused. */
function simulate() {
  const lanes = new Lanes(2);
  const send = async (searchMs, { caller = "", deadlineMs, signal = new AbortController().signal } = {}) => {
    const sentAt = Date.now();
    try {
      refuseLongWait(lanes, "direct", { caller, signal, deadline: deadlineMs && sentAt + deadlineMs });
    } catch ({ fault }) {
      expect(fault).toMatchObject({ kind: "busy", retryAfterSeconds: 1 });
      return undefined;
    }
    const seat = await lanes.enter("direct", signal, caller);
    setTimeout(() => seat?.leave(), searchMs);
    return Date.now() - sentAt;
  };
  /** Returns the waits of the calls that were served. */
  const offer = async (count, gapMs, searchMs, options?) => {
    const calls = [];
    for (let call = 0; call < count; call++) {
      calls.push(send(searchMs, options));
      await vi.advanceTimersByTimeAsync(gapMs);
    }
    await vi.runAllTimersAsync();
    return (await Promise.all(calls)).filter((wait) => wait !== undefined).sort((a, b) => a - b);
  };
  return { lanes, send, offer };
}

test.each([undefined, 5000])(
  "at three times capacity, with the deadline %s, no worker idles and few wait long",
  async (deadlineMs) => {
    const waits = await simulate().offer(1250, 8, 50, { deadlineMs });
    expect(waits.length).toBeGreaterThanOrEqual(400);
    expect(waits.length).toBeLessThan(460);
    expect(waits[Math.floor(0.95 * waits.length)]).toBeLessThan(1800);
  },
);

test("a caller with a long deadline waits, unless the wait would outlast it", async () => {
  expect(await simulate().offer(600, 8, 50, { deadlineMs: 60_000 })).toHaveLength(600);
  expect((await simulate().offer(1500, 8, 50, { deadlineMs: 12_000 })).at(-1)).toBeLessThan(12_500);
});

test("a burst is served whole, whatever the service did before", async () => {
  const { offer } = simulate();
  expect((await offer(60, 1000, 9000)).length).toBeLessThan(30);
  expect(await offer(20, 5, 50)).toHaveLength(20);
  expect(await offer(80, 5, 50)).toHaveLength(80);
  expect(await offer(20, 5, 9000)).toHaveLength(20);
});

test("a burst that would take many seconds is cut short", async () => {
  expect((await simulate().offer(500, 1, 50)).length).toBeLessThan(250);
});

test("one key's standing queue neither refuses nor delays another key", async () => {
  const { send } = simulate();
  for (const _ of range(62)) send(500, { caller: "north" });
  await vi.advanceTimersByTimeAsync(3100);
  expect(await send(500, { caller: "north" })).toBeUndefined();
  const other = send(500, { caller: "south" });
  await vi.runAllTimersAsync();
  expect(await other).toBeLessThanOrEqual(500);
});

test("a call whose caller has gone leaves the queue", async () => {
  const { lanes, send } = simulate();
  const hangUp = new AbortController();
  for (const _ of range(5)) send(50, { signal: hangUp.signal });
  expect(lanes.waitingIn("direct")).toBe(3);
  hangUp.abort();
  expect(lanes.waitingIn("direct")).toBe(0);
});

test("a flood of calls begins in order, one in each turn of the event loop", async () => {
  const pacer = new Pacer();
  const begun = [];
  const all = Promise.all(range(100).map((call) => pacer.turn().then(() => begun.push(call))));
  await new Promise(setImmediate);
  expect(begun.length).toBeLessThan(3);
  await all;
  expect(begun).toEqual(range(100));
});
