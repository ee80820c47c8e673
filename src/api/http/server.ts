import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import type { Service } from "../../service/service.js";
import type { Telemetry } from "../../telemetry/telemetry.js";
import type { Listener, ListenerSettings } from "../listener.js";
import { type AppSettings, createApp } from "./app.js";

/** Load balancers usually close an idle connection after 60 s. This is longer, so that they close it before we do. */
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
  // With `Expect: 100-continue`, the app can refuse a request before its body is sent.
  server.on("checkContinue", app);
  await once(server.listen(settings.port, settings.host), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    async close(graceMs) {
      // `server.close` ends only the connections that are idle now. The sweep ends those that become idle later.
      const sweep = setInterval(() => server.closeIdleConnections(), SWEEP_MS);
      const cutOff = setTimeout(() => server.closeAllConnections(), graceMs);
      await once(server.close(), "close");
      clearInterval(sweep);
      clearTimeout(cutOff);
    },
  };
}
