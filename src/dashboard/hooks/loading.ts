import { useEffect, useState } from "preact/hooks";
import { RoundsmanError } from "../../client/error.js";

const RETRY_MS = 1000;

export const isSilence = (error: unknown) => error instanceof RoundsmanError && error.reason === "NO_ANSWER";

/** Takes a step, and again after each pause, until one gives true. Returns the function that stops it. */
export function repeatUntilDone(pauseMs: number, step: (stop: AbortSignal) => Promise<boolean>): () => void {
  const stop = new AbortController();
  const run = async () => {
    if (!stop.signal.aborted && !(await step(stop.signal))) setTimeout(run, pauseMs);
  };
  run();
  return () => stop.abort();
}

export interface Loaded<Value> {
  readonly value?: Value;
  readonly error?: unknown;
}

/** Shows each value that it has. It gives true if there will be no more. */
type Source<Value> = (show: (value: Value) => void, signal: AbortSignal) => Promise<boolean>;

/** Calls `source` until it is done, and after each failure that may pass. It begins anew when `inputs` change. */
export function useLive<Value>(source: Source<Value>, inputs: readonly unknown[], pauseMs = RETRY_MS): Loaded<Value> {
  const [loaded, setLoaded] = useState<Loaded<Value>>({});
  const step = (signal: AbortSignal) =>
    source((value) => signal.aborted || setLoaded({ value }), signal).catch((error: unknown) => {
      // Silence has a banner of its own.
      if (!signal.aborted && !isSilence(error)) setLoaded(({ value }) => ({ value, error }));
      return !(error instanceof RoundsmanError && error.isTransient);
    });
  useEffect(() => repeatUntilDone(pauseMs, step), inputs);
  return loaded;
}

export function useLoaded<Value>(load: (signal: AbortSignal) => Promise<Value>, inputs: readonly unknown[]) {
  return useLive<Value>(async (show, signal) => {
    show(await load(signal));
    return true;
  }, inputs);
}

/** For what a button does. */
export function useAction() {
  const [state, setState] = useState<{ isBusy: boolean; error?: unknown }>({ isBusy: false });
  const run = (action: () => Promise<unknown>) => {
    setState({ isBusy: true });
    action().then(
      () => setState({ isBusy: false }),
      (error: unknown) => setState({ isBusy: false, error }),
    );
  };
  return { ...state, run };
}
