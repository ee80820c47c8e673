import { pino } from "pino";
import { isLoopback } from "../api/listener.js";
import { messageOf } from "../errors.js";
import { VERSION } from "../version.js";
import { startServer } from "./server.js";
import type { Settings } from "./settings.js";

/** The `serve` command: runs the server until SIGINT or SIGTERM. */
export async function serve(settings: Settings): Promise<void> {
  const log = pino({
    level: settings.logLevel,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
  // lmdb and ioredis print some failures to the console, which would put plain text among the JSON lines.
  for (const level of ["warn", "error"] as const) {
    console[level] = (...parts: unknown[]) =>
      log[level]({ cause: parts.map(messageOf).join(" ") }, "a library complained");
  }
  // Under npm, Ctrl-C arrives twice: from the terminal and from npm. The handlers stay on, so that the second signal
  // does not cut the shutdown short.
  const stopSignal = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
  const { url, grpcAddress, warm, close } = await startServer(settings, log);
  const { host, workers, role, apiKeys, drainMs, shutdownMs } = settings;
  log.info({ url, grpcAddress, workers, role, version: VERSION }, "listening");
  void warm.then(() => log.info("ready"));
  if (!isLoopback(host) && apiKeys.length === 0 && role !== "worker") {
    log.warn({ host }, "listening beyond loopback with no ROUNDSMAN_API_KEYS, so whoever reaches it can use it");
  }
  log.info({ signal: await stopSignal }, "shutting down");
  // Stored jobs survive this forced exit, as they survive a crash.
  const giveUp = () => {
    log.error("the shutdown ran out of time");
    process.exit(1);
  };
  setTimeout(giveUp, drainMs + shutdownMs).unref();
  await close();
}
