import { badBody, type ErrorKind, type Fault, messageOf, type ServiceError } from "../../errors.js";
import { statusNames } from "../status-names.js";

export const httpStatus: Record<ErrorKind, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  notFound: 404,
  wrongMethod: 405,
  timedOut: 408,
  alreadyExists: 409,
  failedPrecondition: 409,
  tooLarge: 413,
  busy: 429,
  internal: 500,
  unavailable: 503,
};

export function errorJson({ kind, reason, field, message }: Fault): string {
  return JSON.stringify({ error: { status: statusNames[kind], reason, field, message } });
}

export function errorHeaders({ kind, retryAfterSeconds }: Fault): Record<string, string> {
  if (kind === "unauthenticated") return { "www-authenticate": "Bearer" };
  if (kind === "timedOut") return { connection: "close" };
  return retryAfterSeconds === undefined ? {} : { "retry-after": String(retryAfterSeconds) };
}

/** Express marks the errors that a client caused with a status below 500. */
export function fromExpress(error: unknown): unknown {
  const status = error instanceof Error && "status" in error ? Number(error.status) : 500;
  return status < 500 ? unreadable(error) : error;
}

export function unreadable(cause: unknown): ServiceError {
  return badBody(`the request cannot be read: ${messageOf(cause).slice(0, 200)}`);
}
