import { promisify } from "node:util";
import { Server, ServerCredentials, type ServiceDefinition } from "@grpc/grpc-js";
import { HealthImplementation } from "grpc-health-check";
import { SolverServiceService } from "../../gen/roundsman/v1/solver.js";
import type { Service } from "../../service/service.js";
import type { Telemetry } from "../../telemetry/telemetry.js";
import { addressOf, type Listener, type ListenerSettings } from "../listener.js";
import { createHandlers } from "./handlers.js";
import { limitMessages, retireConnections } from "./internals.js";
import { createReflection } from "./reflection.js";

const SERVICE_NAME = "roundsman.v1.SolverService";
/** The empty name stands for the whole server. */
const HEALTH_NAMES = ["", SERVICE_NAME];
/** Without pings, a caller whose network vanished would keep its search running. */
const KEEPALIVE_MS = 30_000;
/** Health and reflection need no key, and their requests hold only a name. */
const LARGEST_OPEN_REQUEST = 4096;

export async function listenGrpc(
  service: Service,
  telemetry: Telemetry,
  settings: ListenerSettings & { readonly grpcConnectionAgeMs: number },
): Promise<Listener> {
  const server = new Server({
    "grpc.max_receive_message_length": settings.ceilings.bodyBytes,
    "grpc.keepalive_time_ms": KEEPALIVE_MS,
    interceptors: [
      limitMessages(LARGEST_OPEN_REQUEST, (path) => !path.startsWith(`/${SERVICE_NAME}/`)),
      retireConnections(settings.grpcConnectionAgeMs || Infinity),
    ],
  });
  server.addService(withUnreadRequests(), createHandlers(service, telemetry, settings));
  const health = new HealthImplementation(Object.fromEntries(HEALTH_NAMES.map((name) => [name, "SERVING"])));
  service.unready.addEventListener("abort", () => {
    for (const name of HEALTH_NAMES) health.setStatus(name, "NOT_SERVING");
  });
  health.addToServer(server);
  createReflection().addToServer(server);

  const bind = promisify(server.bindAsync.bind(server));
  return {
    port: await bind(addressOf(settings.host, settings.port), credentialsOf(settings)),
    async close(graceMs) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise((resolve) => {
        timer = setTimeout(resolve, graceMs);
        server.tryShutdown(resolve);
      });
      clearTimeout(timer);
      server.forceShutdown();
    },
  };
}

function credentialsOf({ tls }: ListenerSettings): ServerCredentials {
  if (tls === undefined) return ServerCredentials.createInsecure();
  return ServerCredentials.createSsl(null, [{ cert_chain: tls.cert, private_key: tls.key }]);
}

/**
 * Declares every method as client-streaming, with raw bytes as its request and its reply. For a unary method, grpc-js would buffer
 * the whole request before the key is checked, and decode it on the main thread. A stream of one message is the same on
 * the wire, and is read only when the handler asks.
 */
function withUnreadRequests(): ServiceDefinition {
  const methods: ServiceDefinition = SolverServiceService;
  return Object.fromEntries(
    Object.entries(methods).map(([name, method]) => [
      name,
      {
        ...method,
        requestStream: true,
        requestDeserialize: (bytes: Buffer) => bytes,
        responseSerialize: (bytes: Buffer) => bytes,
      },
    ]),
  );
}
