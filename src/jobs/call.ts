import type { Claim } from "../access/quota.js";

/** What the service knows of one API call, on either transport. */
export interface Call {
  /** The name of the caller's key. */
  readonly caller: string;
  /** Aborts when the caller hangs up. */
  readonly signal: AbortSignal;
  /** When the caller gives up, in milliseconds since 1970. */
  readonly deadline?: number | undefined;
  /** The call's part of the quota on bytes in flight. The transport releases it once the reply is sent. */
  readonly inFlight?: Claim | undefined;
}

/** A reply up to this size is not counted as bytes in flight, so that a full quota blocks no poll. */
export const SMALL_REPLY_BYTES = 65_536;
