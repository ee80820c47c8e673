import { badField, tooLarge } from "../errors.js";
import { Limits } from "../gen/roundsman/v1/solver.js";
import type { Ceilings } from "./ceilings.js";

/** A request with no limit ends when it stalls, or else after this long. */
const DEFAULT_TIME_MS = 9000;

export interface LimitsInForce {
  readonly limits: Limits & { readonly timeMs: number; readonly threads: number };
  readonly endWhenStalled: boolean;
}

export function readLimits(
  given: Limits = Limits.create(),
  ceilings: Ceilings,
  defaultTimeMs = DEFAULT_TIME_MS,
): LimitsInForce {
  if (given.targetGap !== undefined && !(given.targetGap >= 0 && given.targetGap < Infinity)) {
    const message = `limits.targetGap must be a fraction of at least 0, such as 0.01 for 1%, not ${given.targetGap}`;
    throw badField("limits.targetGap", message);
  }
  for (const name of ["timeMs", "stallMs", "evaluations", "threads"] as const) {
    const value = given[name];
    if (value === undefined || (value > 0 && value < Infinity)) continue;
    throw badField(`limits.${name}`, `limits.${name} must be a number above 0, not ${value}`);
  }
  if (!Number.isInteger(given.evaluations ?? 1)) {
    throw badField("limits.evaluations", `limits.evaluations must be a whole number, not ${given.evaluations}`);
  }
  if (!Number.isFinite(given.targetCost ?? 0)) {
    throw badField("limits.targetCost", `limits.targetCost must be a finite number, not ${given.targetCost}`);
  }
  if ((given.timeMs ?? 0) > ceilings.timeMs) {
    throw tooLarge(
      `limits.timeMs is ${given.timeMs}, but a job may run for at most ${ceilings.timeMs}`,
      "limits.timeMs",
    );
  }
  const endWhenStalled = given.timeMs === undefined && given.stallMs === undefined && given.evaluations === undefined;
  const timeMs = given.timeMs ?? Math.min(endWhenStalled ? defaultTimeMs : Infinity, ceilings.timeMs);
  return { limits: { ...given, timeMs, threads: given.threads ?? 1 }, endWhenStalled };
}
