/** The fields of an error that the service sends. */
export interface Refusal {
  /** gRPC's name for the kind of error, such as INVALID_ARGUMENT. */
  readonly status: string;
  /**
   * A stable code for programs to check. It is NO_ANSWER if the service was not reached, the connection was lost,
   * or an error came from something else, such as a proxy.
   */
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

  /** Whether the same call may succeed later. */
  get isTransient(): boolean {
    return this.status === "UNAVAILABLE" || this.status === "RESOURCE_EXHAUSTED";
  }
}
