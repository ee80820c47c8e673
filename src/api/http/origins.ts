import { isIP } from "node:net";
import { hostname } from "node:os";
import cors from "cors";
import type { Request, RequestHandler } from "express";
import type { ApiKey } from "../../access/keys.js";
import { quote, ServiceError } from "../../errors.js";
import { REQUEST_ID_HEADER } from "../call-record.js";
import { isLoopback } from "../listener.js";
import { WARNINGS_HEADER } from "./download.js";

export interface OriginSettings {
  readonly host: string;
  readonly apiKeys: readonly ApiKey[];
  readonly allowedOrigins: readonly string[];
  readonly allowedHosts: readonly string[];
}

const EXPOSED_HEADERS = ["etag", "location", "retry-after", "content-disposition", REQUEST_ID_HEADER, WARNINGS_HEADER];
const PREFLIGHT_SECONDS = 600;

/** Refuses requests from other sites' pages: a browser lets any page send a form or a plain POST to any server. */
export function guardOrigins({ host, apiKeys, allowedOrigins, allowedHosts }: OriginSettings): RequestHandler[] {
  const ownNames = [host, hostname(), ...allowedHosts, ...allowedOrigins.map((origin) => new URL(origin).hostname)];
  const known = new Set(ownNames.map((name) => name.toLowerCase()));
  const guard: RequestHandler = (request, _response, next) => {
    // DNS rebinding: a site can point its own name at loopback, and its pages then look same-origin. A service with
    // keys needs no such check, since those pages have no key.
    const name = request.hostname?.toLowerCase() ?? "localhost";
    if (
      apiKeys.length === 0 &&
      isLoopback(request.socket.localAddress ?? "") &&
      !known.has(name) &&
      !isLocalhostOrIp(name)
    ) {
      throw refusal("HOST_NOT_ALLOWED", `the host name ${quote(name)} is not in ROUNDSMAN_ALLOWED_HOSTS`);
    }
    const { origin } = request.headers;
    if (origin !== undefined && !allowedOrigins.includes(origin) && !isOwnOrigin(origin, request)) {
      throw refusal("ORIGIN_NOT_ALLOWED", `the origin ${quote(origin)} is not in ROUNDSMAN_ALLOWED_ORIGINS`);
    }
    next();
  };
  if (allowedOrigins.length === 0) return [guard];
  return [guard, cors({ origin: [...allowedOrigins], exposedHeaders: EXPOSED_HEADERS, maxAge: PREFLIGHT_SECONDS })];
}

/** Whether the name is localhost or an IP address, which no site's DNS can redirect. */
function isLocalhostOrIp(name: string): boolean {
  return /(^|\.)localhost\.?$/.test(name) || isIP(name.replace(/^\[|\]$/g, "")) !== 0;
}

/** Prefers Sec-Fetch-Site, which no page can forge, to the Host header, which a proxy may rewrite. */
function isOwnOrigin(origin: string, { headers }: Request): boolean {
  if (headers["sec-fetch-site"] !== undefined) return headers["sec-fetch-site"] === "same-origin";
  return URL.canParse(origin) && new URL(origin).host === headers.host?.toLowerCase();
}

function refusal(reason: string, message: string): ServiceError {
  return new ServiceError({ kind: "forbidden", reason, message });
}
