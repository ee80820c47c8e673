export type ErrorKind =
  | "invalid"
  | "tooLarge"
  | "unauthenticated"
  | "forbidden"
  | "busy"
  | "notFound"
  | "wrongMethod"
  | "timedOut"
  | "alreadyExists"
  | "failedPrecondition"
  | "internal"
  | "unavailable";

/** An error as plain data, which can cross from a worker thread. */
export interface Fault {
  readonly kind: ErrorKind;
  /** A stable word for programs. */
  readonly reason: string;
  readonly message: string;
  /** The path of the field at fault, such as `instance.matrix[2]`. */
  readonly field?: string | undefined;
  readonly retryAfterSeconds?: number;
}

/** The one error that callers see. Each transport maps its kind to a status. */
export class ServiceError extends Error {
  constructor(
    readonly fault: Fault,
    options?: ErrorOptions,
  ) {
    super(fault.message, options);
  }
}

export function badField(field: string, message: string): ServiceError {
  return new ServiceError({ kind: "invalid", reason: "BAD_FIELD", field, message });
}

export function badFile(message: string): ServiceError {
  return new ServiceError({ kind: "invalid", reason: "BAD_FILE", field: "instance.file", message });
}

export function badBody(message: string): ServiceError {
  return new ServiceError({ kind: "invalid", reason: "BAD_BODY", message });
}

export function impossibleRoute(field: string, message: string): ServiceError {
  return new ServiceError({ kind: "invalid", reason: "IMPOSSIBLE_ROUTE", field, message });
}

export function tooLarge(message: string, field?: string): ServiceError {
  return new ServiceError({ kind: "tooLarge", reason: "TOO_LARGE", field, message });
}

export function stalledUpload(idleMs: number): ServiceError {
  const message = `no byte of the request came for ${idleMs / 1000} s`;
  return new ServiceError({ kind: "timedOut", reason: "UPLOAD_STALLED", message });
}

export function busy(reason: string, message: string, retryAfterSeconds = 1): ServiceError {
  return new ServiceError({ kind: "busy", reason, message, retryAfterSeconds });
}

export function storeAway(options?: ErrorOptions): ServiceError {
  const message = "the store of jobs is out of reach; Solve does not need it";
  return new ServiceError({ kind: "unavailable", reason: "STORE_UNAVAILABLE", message, retryAfterSeconds: 1 }, options);
}

export function storeFull(place: string, options?: ErrorOptions): ServiceError {
  const message = `${place} is full, so nothing was changed; the jobs already stored are safe`;
  return new ServiceError({ kind: "unavailable", reason: "STORE_FULL", message }, options);
}

export function isStoreFull(error: unknown): boolean {
  return error instanceof ServiceError && error.fault.reason === "STORE_FULL";
}

export function shuttingDown(): ServiceError {
  return new ServiceError({ kind: "unavailable", reason: "SHUTTING_DOWN", message: "the service is shutting down" });
}

/** Wraps an unexpected error as INTERNAL. Its own text goes only to the log, since it may reveal internals. */
export function asServiceError(error: unknown): ServiceError {
  if (error instanceof ServiceError) return error;
  const message = "the service failed; its log has the cause";
  return new ServiceError({ kind: "internal", reason: "INTERNAL", message }, { cause: error });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const LONGEST_QUOTE = 60;

const MOST_QUOTED = 10;

/** Quotes the first few of a user's texts for an error message, and counts the rest. */
export function quoteSome(texts: readonly string[]): string {
  const rest = texts.length > MOST_QUOTED ? ` and ${texts.length - MOST_QUOTED} more` : "";
  return texts.slice(0, MOST_QUOTED).map(quote).join(", ") + rest;
}

/** A user's text for a message: short, and with its control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}
