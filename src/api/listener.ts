import { isIPv6 } from "node:net";
import type { Ceilings } from "../formats/ceilings.js";

export interface ListenerSettings {
  readonly host: string;
  readonly port: number;
  readonly ceilings: Ceilings;
}

/** A transport that is bound to its port. */
export interface Listener {
  readonly port: number;
  /** Waits for open calls to end, and cuts off those that outlast `graceMs`. */
  close(graceMs: number): Promise<void>;
}

export function addressOf(host: string, port: number): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
