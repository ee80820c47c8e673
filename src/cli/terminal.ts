const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** Keeps a line of progress on standard error, if that is a terminal. Returns the function that takes it away. */
export function showProgress(parts: () => string[]): () => void {
  const { stderr } = process;
  if (!stderr.isTTY) return () => {};
  // A line that wraps could not be redrawn.
  const draw = () =>
    stderr.write(
      CLEAR_LINE +
        parts()
          .join("  ·  ")
          .slice(0, (stderr.columns || 80) - 1),
    );
  const timer = setInterval(draw, REDRAW_MS);
  return () => {
    clearInterval(timer);
    stderr.write(CLEAR_LINE);
  };
}

export const EXIT_INTERRUPTED = 130;

/** A signal that aborts on Ctrl-C or SIGTERM. Once this is called, neither ends the process. */
export function interruption(): AbortSignal {
  const interrupt = new AbortController();
  process.on("SIGINT", () => interrupt.abort()).on("SIGTERM", () => interrupt.abort());
  return interrupt.signal;
}
