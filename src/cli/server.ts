import { access, readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createSecureContext } from "node:tls";
import type { Logger } from "pino";
import { addressOf, bindableHost, type Certificate, type Listener } from "../api/listener.js";
import { messageOf } from "../errors.js";
import type { JobBackend } from "../jobs/backends/backend.js";
import { openRoads } from "../roads/open.js";
import type { Roads } from "../roads/roads.js";
import { Service } from "../service/service.js";
import { addProcessMetrics, createMetrics } from "../telemetry/metrics.js";
import type { Telemetry } from "../telemetry/telemetry.js";
import { type PoolOptions, WorkerPool } from "../workers/pool.js";
import { ceilingsOf, checkSettings, type Settings } from "./settings.js";

/** The share of `shutdownMs` that clients get to read their last replies. */
const FLUSH_SHARE = 0.3;

export interface RunningServer {
  readonly url: string;
  /** Undefined on a replica with the role `worker`. */
  readonly grpcAddress: string | undefined;
  /** Resolves once the workers are warm. Calls are served before that. */
  readonly warm: Promise<void>;
  close(): Promise<void>;
}

/** Wires the parts together, and resolves once the transports listen. */
export async function startServer(
  settings: Settings,
  log: Logger,
  poolOptions: Partial<PoolOptions> = {},
): Promise<RunningServer> {
  checkSettings(settings);
  const { httpPort, grpcPort, workers, role, drainMs, shutdownMs } = settings;
  const host = await bindableHost(settings.host);
  const ceilings = ceilingsOf(settings);
  const tls = await explained("cannot use the TLS certificate", readCertificate(settings));
  const telemetry = { log, metrics: createMetrics() };
  const onError = (error: Error) => log.error({ err: error }, "an idle worker failed");
  // The threads load their code while this one opens the store and loads the transports.
  const pool = new WorkerPool({ workers, ceilings, warmUp: settings.warmUp === "on", onError, ...poolOptions });
  const closePool = (error: unknown) => pool.close().then(() => Promise.reject(error));
  const [{ listenHttp }, { listenGrpc }] = await Promise.all([
    import("../api/http/server.js"),
    import("../api/grpc/server.js"),
  ]);
  const backend = await openBackend(settings, log).catch(closePool);
  const roads = await explained("cannot set up the roads", openRoadsOf(settings, telemetry)).catch((error: unknown) =>
    backend.close().then(() => closePool(error)),
  );
  const service = new Service(pool, backend, roads, telemetry, settings);
  addProcessMetrics(telemetry.metrics);

  const listeners: Listener[] = [];
  const stop = async () => {
    await service.stop();
    await Promise.all(listeners.map((listener) => listener.close(FLUSH_SHARE * shutdownMs)));
    await Promise.all([pool.close(), roads.close()]);
    await backend.close();
  };
  const listen = async (transport: string, port: number, start: typeof listenHttp | typeof listenGrpc) => {
    const listening = start(service, telemetry, { ...settings, host, port, ceilings, tls });
    const listener = await explained(`cannot serve ${transport} on ${addressOf(host, port)}`, listening);
    listeners.push(listener);
    return addressOf(host, listener.port);
  };
  try {
    const url = `${tls === undefined ? "http" : "https"}://${await listen("REST", httpPort, listenHttp)}`;
    const grpcAddress = role === "worker" ? undefined : await listen("gRPC", grpcPort, listenGrpc);
    service.start();
    roads.prepare();
    const close = async () => {
      service.drain();
      await sleep(drainMs);
      await stop();
    };
    return { url, grpcAddress, warm: service.warmUp(), close };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Imports only the backend in use, so that the other's libraries are never loaded. */
async function openBackend({ redisUrl, dataDir }: Settings, log: Logger): Promise<JobBackend> {
  if (redisUrl === "") {
    const { EmbeddedBackend } = await import("../jobs/backends/embedded/backend.js");
    return explained(`cannot keep jobs in ${dataDir}`, EmbeddedBackend.open(dataDir, log));
  }
  const { RedisBackend } = await import("../jobs/backends/redis/backend.js");
  return explained(`cannot keep jobs in Redis at ${new URL(redisUrl).host}`, RedisBackend.open(redisUrl, log));
}

async function openRoadsOf(settings: Settings, { metrics, log }: Telemetry): Promise<Roads> {
  for (const { engine, address } of settings.roads) if (engine === "map") await access(address);
  return openRoads({ ...settings, tilesDir: settings.tilesDir || join(settings.dataDir, "tiles") }, metrics, {
    progress: (map, stage) => log.info({ map, stage }, "preparing a map"),
    failure: (map, cause) => log.error({ map, cause }, "a map cannot be used"),
  });
}

async function readCertificate({ tlsCertFile, tlsKeyFile }: Settings): Promise<Certificate | undefined> {
  if (tlsCertFile === "") return undefined;
  const certificate = { cert: await readFile(tlsCertFile), key: await readFile(tlsKeyFile) };
  // Throws if either file is not PEM, or if the key does not match the certificate.
  createSecureContext(certificate);
  return certificate;
}

function explained<Value>(failure: string, attempt: Promise<Value>): Promise<Value> {
  return attempt.catch((cause: unknown) => Promise.reject(new Error(`${failure}: ${messageOf(cause)}`, { cause })));
}
