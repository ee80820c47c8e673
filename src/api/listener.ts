import { once } from "node:events";
import { createServer, isIPv6 } from "node:net";
import type { Ceilings } from "../request/ceilings.js";

export interface ListenerSettings {
  readonly host: string;
  readonly port: number;
  readonly ceilings: Ceilings;
  readonly tls: Certificate | undefined;
  /** How long an upload or a large reply may make no progress. */
  readonly idleMs: number;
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

/** `::` takes both IPv6 and IPv4. On a machine without IPv6 it cannot be bound, and stands for `0.0.0.0`. */
export async function bindableHost(host: string): Promise<string> {
  if (host !== "::") return host;
  const probe = createServer().listen(0, host);
  const hasIpv6 = await once(probe, "listening").then(Boolean, () => false);
  probe.close();
  return hasIpv6 ? host : "0.0.0.0";
}

export function isLoopback(host: string): boolean {
  return /^(localhost|::1|(::ffff:)?127(\.\d+){3})$/i.test(host);
}
