import { pino } from "pino";
import { VERSION } from "../version.js";
import { startServer } from "./server.js";
import type { Settings } from "./settings.js";

export async function serve(settings: Settings): Promise<void> {
  const log = pino({
    level: settings.logLevel,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
  // A terminal's Ctrl-C arrives twice under npm, which passes it on, so a repeat must not cut the shutdown short.
  const stopSignal = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
  const { url, grpcAddress, close } = await startServer(settings, log);
  log.info({ url, grpcAddress, workers: settings.workers, version: VERSION }, "listening");
  log.info({ signal: await stopSignal }, "shutting down");
  await close();
}
