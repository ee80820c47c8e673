import { Redis } from "ioredis";
import { pino } from "pino";
import { startRedis } from "../../bench/service.js";
import { startServer } from "../../src/cli/server.js";
import { DEFAULT_SETTINGS } from "../../src/cli/settings.js";
import { cleanUpLater, newFolder } from "./clean-up.js";
import { grpcClient, restClient } from "./clients.js";
import { hasRedis } from "./needs.js";

export { newFolder };

export const TRANSPORTS = ["rest", "grpc"];
export const BACKENDS = hasRedis ? ["embedded", "redis"] : ["embedded"];

export async function newRedis(...options) {
  const redis = await startRedis(...options);
  cleanUpLater(redis.stop);
  return redis;
}

export function commandsTo({ url }) {
  const redis = new Redis(url).on("error", () => {});
  cleanUpLater(() => redis.disconnect());
  return redis;
}

/** The settings for an empty store. */
export const newStore = async (backend) =>
  backend === "redis" ? { redisUrl: (await newRedis()).url } : { dataDir: newFolder() };

/** A whole service on free ports, with real workers that skip only their warm-up. It closes with its test or file. */
export async function startService(changes = {}, poolOptions = {}) {
  const settings = { ...DEFAULT_SETTINGS, httpPort: 0, grpcPort: 0, workers: 1, dataDir: newFolder(), ...changes };
  const logLines = [];
  const log = pino({ level: "debug" }, { write: (line) => logLines.push(line) });
  const server = await startServer(settings, log, { warmUp: false, ...poolOptions });
  if (!poolOptions.warmUp) await server.warm;
  const grpcClients = [];
  const withKey = (key = "") => {
    grpcClients.push(server.grpcAddress && grpcClient(server.grpcAddress, key));
    return { rest: restClient(server.url, key), grpc: grpcClients.at(-1) };
  };
  let isClosed = false;
  const service = {
    ...server,
    ...withKey(),
    withKey,
    logLines,
    dataDir: settings.dataDir,
    busyWorkers: async () => (await service.rest.getStatus()).busyWorkers,
    metrics: async () => (await service.rest.send("GET", "/metrics")).text(),
    /** Sums the series whose names and labels begin with `series`, such as `jobs{state="QUEUED"`. */
    async metric(series) {
      const lines = (await service.metrics()).split("\n").filter((line) => line.startsWith(`roundsman_${series}`));
      return lines.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
    },
    async close() {
      if (isClosed) return;
      isClosed = true;
      await server.close();
      for (const client of grpcClients) client?.raw.close();
    },
  };
  cleanUpLater(service.close);
  return service;
}
