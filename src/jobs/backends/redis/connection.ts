import { isIP } from "node:net";
import { Redis } from "ioredis";

const CONNECT_WITHIN_MS = 2000;
const RECONNECT_MS = 250;

export const isRefusedDatabase = (error: unknown) =>
  (error as { command?: { name?: unknown } }).command?.name === "select" && (error as Error).name === "ReplyError";

/**
 * A connection that reconnects by itself, and is dropped when a command goes unanswered for `silenceMs`. While it is
 * down its commands fail at once; by default, ioredis would queue them.
 */
export function connect(url: string, silenceMs: number): Redis {
  const { protocol, hostname } = new URL(url);
  const isTlsByName = protocol === "rediss:" && isIP(hostname.replace(/^\[|\]$/g, "")) === 0;
  const redis = new Redis(url, {
    protocol: 2,
    connectTimeout: CONNECT_WITHIN_MS,
    socketTimeout: silenceMs,
    retryStrategy: () => RECONNECT_MS,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    autoResubscribe: false,
    // The check needs INFO, which an ACL may deny. The Link makes its own.
    enableReadyCheck: false,
    // Node.js sends the host's name (SNI) only if told to, and proxies route by it.
    ...(isTlsByName ? { tls: { servername: hostname } } : {}),
  });
  // ioredis only reports a refused SELECT, and would go on in database 0.
  return redis.on("error", (error) => isRefusedDatabase(error) && redis.stream.destroy());
}
