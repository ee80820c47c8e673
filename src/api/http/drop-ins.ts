import type { Fault } from "../../errors.js";
import { osrmError, planTrip } from "../compat/trip.js";
import { solveVroom, vroomError } from "../compat/vroom.js";
import type { Route } from "./routes.js";

/** A route of another service's API, with that service's form of error. */
export interface DropIn extends Route {
  readonly pattern: RegExp;
  errorOf(fault: Fault, status: number): { status: number; body: object };
}

/** `timeMs` bounds a search whose caller has no way to, or did not. */
export const dropIns = (timeMs: number): readonly DropIn[] => [
  {
    method: "get",
    path: "/trip",
    pattern: /^\/trip(?:\/.*)?$/,
    lane: "direct",
    errorOf: osrmError,
    handle: async (exchange, service) =>
      exchange.sendJson(JSON.stringify(await planTrip(service, exchange.request.url, timeMs, exchange))),
  },
  {
    method: "post",
    path: "/",
    // The second path is where openrouteservice's clients send a VROOM request.
    pattern: /^\/(?:optimization)?$/,
    takesInstance: true,
    lane: "direct",
    errorOf: vroomError,
    handle: async (exchange, service) =>
      exchange.sendJson(await solveVroom(service, exchange.payload.bytes, timeMs, exchange)),
  },
  {
    method: "get",
    path: "/health",
    pattern: /^\/health$/,
    errorOf: vroomError,
    handle({ response }, service) {
      service.checkServing();
      response.end();
    },
  },
];

/** Few of these clients can send a bearer token. So the secret may also stand alone, or be the password in a URL. */
export function asBearer(authorization: string | undefined): string | undefined {
  const credentials = /^basic +(\S+) *$/i.exec(authorization ?? "")?.[1];
  if (credentials === undefined) return authorization?.replace(/^\S+$/, "Bearer $&");
  return `Bearer ${Buffer.from(credentials, "base64")
    .toString()
    .replace(/^[^:]*:/, "")}`;
}
