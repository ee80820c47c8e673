import type { Logger } from "pino";
import { listenGrpc } from "../api/grpc/server.js";
import { listenHttp } from "../api/http/server.js";
import { addressOf, type Listener } from "../api/listener.js";
import { messageOf } from "../errors.js";
import { EmbeddedBackend } from "../jobs/embedded/backend.js";
import { Service } from "../jobs/service.js";
import { addProcessMetrics, createMetrics } from "../telemetry/metrics.js";
import { type PoolOptions, WorkerPool } from "../workers/pool.js";
import { ceilingsOf, type Settings } from "./settings.js";

/** How long the last replies have to reach their readers. */
const FLUSH_MS = 3000;

export interface RunningServer {
  readonly url: string;
  readonly grpcAddress: string;
  close(): Promise<void>;
}

/** Wires the parts together, and resolves once both transports listen and every worker is warm. */
export async function startServer(
  settings: Settings,
  log: Logger,
  poolOptions: Partial<PoolOptions> = {},
): Promise<RunningServer> {
  const { host, httpPort, grpcPort, dataDir, workers, heartbeatMs } = settings;
  const ceilings = ceilingsOf(settings);
  const telemetry = { log, metrics: createMetrics() };
  const backend = await explained(`cannot keep jobs in ${dataDir}`, EmbeddedBackend.open(dataDir));
  const onError = (error: Error) => log.error({ err: error }, "an idle worker failed");
  const pool = await WorkerPool.start({ workers, ceilings, warmUp: true, onError, ...poolOptions });
  const service = new Service(pool, backend, telemetry);
  addProcessMetrics(telemetry.metrics);

  const listeners: Listener[] = [];
  const close = async () => {
    await service.stop();
    await Promise.all(listeners.map((listener) => listener.close(FLUSH_MS)));
    await pool.close();
    await backend.close();
  };
  const listen = async (transport: string, port: number, listening: Promise<Listener>) => {
    const listener = await explained(`cannot serve ${transport} on ${addressOf(host, port)}`, listening);
    listeners.push(listener);
    return addressOf(host, listener.port);
  };
  try {
    const http = await listen(
      "REST",
      httpPort,
      listenHttp(service, telemetry, { host, port: httpPort, ceilings, heartbeatMs }),
    );
    const grpcAddress = await listen(
      "gRPC",
      grpcPort,
      listenGrpc(service, telemetry, { host, port: grpcPort, ceilings }),
    );
    // Last, so that a second server which finds its ports taken has not touched the first one's jobs.
    await service.start();
    return { url: `http://${http}`, grpcAddress, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function explained<Value>(failure: string, attempt: Promise<Value>): Promise<Value> {
  return attempt.catch((cause: unknown) => Promise.reject(new Error(`${failure}: ${messageOf(cause)}`, { cause })));
}
