export interface Call {
  /** The name of the caller's key. */
  readonly caller: string;
  /** Aborts when the caller hangs up. */
  readonly signal: AbortSignal;
  /** When the caller gives up, in milliseconds since 1970. */
  readonly deadline?: number | undefined;
  /** Called when a search has the request's bytes, which then no longer count as an upload. */
  readonly onTaken?: () => void;
}
