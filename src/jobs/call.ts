/** What the service knows of one API call, on either transport. */
export interface Call {
  /** The name of the caller's key. */
  readonly caller: string;
  /** Aborts when the caller hangs up. */
  readonly signal: AbortSignal;
  /** When the caller gives up, in milliseconds since 1970. */
  readonly deadline?: number | undefined;
  /** Called once a worker has taken the request's bytes, which then no longer count against the upload quota. */
  readonly onTaken?: () => void;
}
