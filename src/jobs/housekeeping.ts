import { setTimeout as sleep } from "node:timers/promises";
import type { JobStore } from "./backends/backend.js";

const EXPIRED_AT_ONCE = 200;

/** Runs a task now, and again after each pause. Returns a function that stops it and waits for the run in progress. */
export function repeat(
  pauseMs: number,
  task: (stop: AbortSignal) => Promise<unknown>,
  onError: (error: unknown) => void,
): () => Promise<void> {
  const stop = new AbortController();
  const repeating = (async () => {
    while (!stop.signal.aborted) {
      await task(stop.signal).catch(onError);
      await sleep(pauseMs, undefined, { signal: stop.signal }).catch(() => {});
    }
  })();
  return () => {
    stop.abort();
    return repeating;
  };
}

export async function deleteEndedBefore(store: JobStore, time: number, stop: AbortSignal): Promise<void> {
  while (!stop.aborted) {
    const ids = await store.endedBefore(time, EXPIRED_AT_ONCE);
    await Promise.all(ids.map((id) => store.delete(id)));
    if (ids.length < EXPIRED_AT_ONCE) return;
  }
}
