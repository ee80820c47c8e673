import { badBody, type ErrorKind, type Fault, messageOf } from "../../errors.js";
import { bodyTooLarge, type Ceilings } from "../../formats/ceilings.js";
import { statusNames } from "../status-names.js";

export const httpStatus: Record<ErrorKind, number> = {
  invalid: 400,
  notFound: 404,
  alreadyExists: 409,
  failedPrecondition: 409,
  tooLarge: 413,
  internal: 500,
  unimplemented: 501,
  unavailable: 503,
};

export function errorJson({ kind, reason, field, message }: Fault): string {
  return JSON.stringify({ error: { status: statusNames[kind], reason, field, message } });
}

/** Express and its body parser mark the errors that a client caused with a status below 500. */
export function fromExpress(error: unknown, ceilings: Ceilings): unknown {
  const status = error instanceof Error && "status" in error ? Number(error.status) : 500;
  if (status === 413) return bodyTooLarge(ceilings);
  return status < 500 ? badBody(`the request cannot be read: ${messageOf(error).slice(0, 200)}`) : error;
}
