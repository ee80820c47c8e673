// The search adds and compares whole numbers that fit V8's small integers. That needs no tolerance and no
// allocation. The cost that a caller sees never comes from these weights.

/** The heaviest ordinary edge. */
export const HEAVIEST = 2 ** 24;
export const FORBIDDEN = 2 ** 27;
/** The weight of an edge that every tour must hold. No other weight is negative. */
export const FIXED = -(2 ** 28);

/** An ordinary edge weighs (cost - offset) x factor, rounded. */
export interface Scale {
  readonly offset: number;
  readonly factor: number;
}

/** The factor that fits costs of up to `span` into `room`. */
export function factorToFit(span: number, room: number): number {
  const factor = room / span;
  return Number.isFinite(factor) ? factor : 1;
}

/** Shifts and clamps penalties so that a weight's sign still tells a fixed edge from any other. */
export function toWholePenalties(penalties: Float64Array): Int32Array {
  let least = Infinity;
  for (let port = 0; port < penalties.length; port++) least = Math.min(least, penalties[port]!);
  const floor = Math.max(least, -HEAVIEST);
  const whole = new Int32Array(penalties.length);
  for (let port = 0; port < whole.length; port++) {
    whole[port] = Math.max(0, Math.min(2 * HEAVIEST, penalties[port]! - floor));
  }
  return whole;
}
