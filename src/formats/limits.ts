import { badField, notBuilt, tooLarge } from "../errors.js";
import { Limits } from "../gen/roundsman/v1/solver.js";
import type { Ceilings } from "./ceilings.js";

/** A request with no limit ends when it stalls, or else after this long. */
const DEFAULT_TIME_MS = 9000;

export interface LimitsInForce {
  readonly limits: Limits & { readonly timeMs: number };
  readonly endWhenStalled: boolean;
}

export function readLimits(given: Limits = Limits.create(), ceilings: Ceilings): LimitsInForce {
  if (given.targetGap !== undefined) throw notBuilt("limits.targetGap", "limits.targetGap");
  for (const name of ["timeMs", "stallMs", "evaluations", "threads"] as const) {
    const value = given[name];
    if (value === undefined || (value > 0 && value < Infinity)) continue;
    throw badField(`limits.${name}`, `limits.${name} must be a number above 0, not ${value}`);
  }
  if ((given.threads ?? 1) > 1) throw notBuilt("limits.threads above 1", "limits.threads");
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
  const timeMs = given.timeMs ?? Math.min(endWhenStalled ? DEFAULT_TIME_MS : Infinity, ceilings.timeMs);
  return { limits: { ...given, timeMs, threads: 1 }, endWhenStalled };
}
