import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import type { Service } from "../../service/service.js";
import type { Telemetry } from "../../telemetry/telemetry.js";
import type { Listener, ListenerSettings } from "../listener.js";
import { type AppSettings, createApp } from "./app.js";

/** Longer than the minute for which load balancers keep an idle connection, so that they close it first. */
const KEEP_ALIVE_MS = 65_000;
const SWEEP_MS = 20;

export async function listenHttp(
  service: Service,
  telemetry: Telemetry,
  settings: ListenerSettings & AppSettings,
): Promise<Listener> {
  const app = createApp(service, telemetry, settings);
  const options = { keepAliveTimeout: KEEP_ALIVE_MS, ...settings.tls };
  const server = settings.tls === undefined ? createServer(options, app) : createTlsServer(options, app);
  // A caller who asks first is spared sending a body that would be refused.
  server.on("checkContinue", app);
  await once(server.listen(settings.port, settings.host), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    async close(graceMs) {
      // A connection that falls idle after `close` would be kept alive to the end.
      const sweep = setInterval(() => server.closeIdleConnections(), SWEEP_MS);
      const cutOff = setTimeout(() => server.closeAllConnections(), graceMs);
      await once(server.close(), "close");
      clearInterval(sweep);
      clearTimeout(cutOff);
    },
  };
}
