// The search adds and compares whole numbers that fit V8's small integers. That needs no tolerance and no
// allocation. The cost that a caller sees never comes from these weights.

/** The heaviest ordinary leg. */
export const HEAVIEST = 2 ** 24;
export const FORBIDDEN = 2 ** 27;
/** A leg that every tour must hold. No other weight is negative. */
export const FIXED = -(2 ** 28);

/** An ordinary leg weighs (cost - offset) x factor, rounded. */
export interface Scale {
  readonly offset: number;
  readonly factor: number;
}

/** The factor that fits costs of up to `span` into `room`. */
export function factorToFit(span: number, room: number): number {
  const factor = room / span;
  return Number.isFinite(factor) ? factor : 1;
}
