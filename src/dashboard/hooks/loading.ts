import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { RoundsmanError } from "../../client/error.js";
import { isNoAnswer, useSession } from "../session.js";
import { repeatUntilDone } from "./repeat.js";

const RETRY_MS = 1000;

export interface Loaded<Value> {
  readonly value?: Value;
  readonly error?: unknown;
}

/** Passes each value that it gets to `show`. Returns true if there will be no more. */
type Source<Value> = (show: (value: Value) => void, signal: AbortSignal) => Promise<boolean>;

/**
 * Calls `source` until it is done, also after a transient failure, and begins anew when `inputs` change.
 *
 * Unless it is done, it also begins anew when the connection is lost or comes back: a stream may have died without
 * an error, and an earlier refusal, such as "shutting down", no longer holds.
 */
export function useLive<Value>(source: Source<Value>, inputs: readonly unknown[], pauseMs = RETRY_MS): Loaded<Value> {
  const { isOnline } = useSession();
  const [loaded, setLoaded] = useState<Loaded<Value>>({});
  const loading = useMemo(() => ({ isDone: false }), inputs);
  const setError = (error: unknown) => setLoaded(({ value }) => ({ value, error }));
  const step = async (signal: AbortSignal) => {
    try {
      const isDone = await source((value) => signal.aborted || setLoaded({ value }), signal);
      if (!signal.aborted) loading.isDone = isDone;
      return isDone;
    } catch (error) {
      // The page's banner reports a service that does not answer.
      if (!signal.aborted) setError(isNoAnswer(error) ? undefined : error);
      return !(error instanceof RoundsmanError && error.isTransient);
    }
  };
  // A layout effect, so that the old error goes in the same frame in which the banner changes.
  useLayoutEffect(() => {
    if (loading.isDone) return;
    setError(undefined);
    return repeatUntilDone(pauseMs, step);
  }, [loading, isOnline]);
  return loaded;
}

export function useLoaded<Value>(load: (signal: AbortSignal) => Promise<Value>, inputs: readonly unknown[]) {
  return useLive<Value>(async (show, signal) => {
    show(await load(signal));
    return true;
  }, inputs);
}

/** Runs a button's action, and tracks whether it is under way or has failed. */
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
