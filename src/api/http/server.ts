import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import type { Service } from "../../service/service.js";
import type { Telemetry } from "../../telemetry/telemetry.js";
import type { Listener, ListenerSettings } from "../listener.js";
import { type AppSettings, createApp } from "./app.js";

const HEADERS_WITHIN_MS = 60_000;
/** A /trip has its places in the URL, at about 22 bytes each, and may have options for each of them too. */
const LONGEST_HEAD = 256 * 1024;
const SWEEP_MS = 20;

export async function listenHttp(
  service: Service,
  telemetry: Telemetry,
  settings: ListenerSettings & AppSettings & { readonly keepAliveMs: number },
): Promise<Listener> {
  const app = createApp(service, telemetry, settings);
  // Node.js would limit a whole request to 300 s. A slow upload is fine, and `readBody` limits its pauses instead.
  const timeouts = { requestTimeout: 0, headersTimeout: HEADERS_WITHIN_MS, keepAliveTimeout: settings.keepAliveMs };
  const options = { ...timeouts, maxHeaderSize: LONGEST_HEAD, ...settings.tls };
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
