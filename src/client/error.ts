/** The fields of the service's own error. */
export interface Refusal {
  /** gRPC's name for the kind of error, such as INVALID_ARGUMENT. */
  readonly status: string;
  /** A stable word for programs. It is NO_ANSWER if the service was not reached, or the connection was lost. */
  readonly reason: string;
  readonly message: string;
  readonly field?: string | undefined;
  readonly retryAfterSeconds?: number | undefined;
}

export class RoundsmanError extends Error implements Refusal {
  override readonly name = "RoundsmanError";
  readonly status: string;
  readonly reason: string;
  readonly field: string | undefined;
  readonly retryAfterSeconds: number | undefined;

  constructor({ status, reason, message, field, retryAfterSeconds }: Refusal, options?: ErrorOptions) {
    super(message, options);
    this.status = status;
    this.reason = reason;
    this.field = field;
    this.retryAfterSeconds = retryAfterSeconds;
  }

  /** The same call may succeed later. */
  get isTransient(): boolean {
    return this.status === "UNAVAILABLE" || this.status === "RESOURCE_EXHAUSTED";
  }
}
