// The image's health check. It reads the same variables as the server, and loads none of its code.
import { get as getPlain } from "node:http";
import { get as getSecure } from "node:https";

const { ROUNDSMAN_HOST = "", ROUNDSMAN_HTTP_PORT = "8080", ROUNDSMAN_TLS_CERT_FILE } = process.env;
const host = ["", "0.0.0.0", "::"].includes(ROUNDSMAN_HOST) ? "127.0.0.1" : ROUNDSMAN_HOST;
// The certificate names the service's public host, not this address, and nothing secret is sent.
const target = { host, port: ROUNDSMAN_HTTP_PORT, path: "/readyz", rejectUnauthorized: false };

(ROUNDSMAN_TLS_CERT_FILE ? getSecure : getPlain)(target, ({ statusCode }) => process.exit(statusCode === 200 ? 0 : 1));
