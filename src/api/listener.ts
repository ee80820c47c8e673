import { isIPv6 } from "node:net";
import type { Ceilings } from "../request/ceilings.js";

export interface ListenerSettings {
  readonly host: string;
  readonly port: number;
  readonly ceilings: Ceilings;
  readonly tls: Certificate | undefined;
}

/** In PEM. */
export interface Certificate {
  readonly cert: Buffer;
  readonly key: Buffer;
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

export function isLoopback(host: string): boolean {
  return /^(localhost|::1|(::ffff:)?127(\.\d+){3})$/i.test(host);
}
