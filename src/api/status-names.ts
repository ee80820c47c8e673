import type { ErrorKind } from "../errors.js";

/** gRPC's status for each kind of error. REST gives the same name in its `status`. */
export const statusNames = {
  invalid: "INVALID_ARGUMENT",
  tooLarge: "INVALID_ARGUMENT",
  unauthenticated: "UNAUTHENTICATED",
  forbidden: "PERMISSION_DENIED",
  busy: "RESOURCE_EXHAUSTED",
  notFound: "NOT_FOUND",
  wrongMethod: "UNIMPLEMENTED",
  timedOut: "DEADLINE_EXCEEDED",
  alreadyExists: "ALREADY_EXISTS",
  failedPrecondition: "FAILED_PRECONDITION",
  internal: "INTERNAL",
  unavailable: "UNAVAILABLE",
} as const satisfies Record<ErrorKind, string>;
