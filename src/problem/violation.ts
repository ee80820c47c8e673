export interface Violation {
  readonly kind: "FORBIDDEN_LEG" | "LATE" | "PRECEDENCE" | "MISPLACED" | "OVERLOAD" | "MISSED_BREAK" | "TOO_LONG";
  readonly stop: number;
  readonly otherStop?: number;
  /** By how much a limit is passed, in that limit's own unit. */
  readonly excess?: number;
  readonly message: string;
}
