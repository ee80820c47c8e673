/** Runs `step`, and again after each pause, until it returns true. Returns the function that stops it. */
export function repeatUntilDone(pauseMs: number, step: (stop: AbortSignal) => Promise<boolean>): () => void {
  const stop = new AbortController();
  const run = async () => {
    if (!stop.signal.aborted && !(await step(stop.signal))) setTimeout(run, pauseMs);
  };
  run();
  return () => stop.abort();
}
