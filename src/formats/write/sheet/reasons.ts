import type { SkippedStop, Violation_Kind } from "../../../gen/types/roundsman/v1/solver.js";

// The API's messages name stops by index, which a driver would take for the sequence.
const WHY_LEFT_OUT: Partial<Record<Violation_Kind, string>> = {
  FORBIDDEN_LEG: "There is no way to or from it",
  LATE: "It cannot be served without missing a time window",
  OVERLOAD: "Its load does not fit in the vehicle",
  MISSED_BREAK: "It leaves no time for a break",
  TOO_LONG: "It would make the route too long",
  PRECEDENCE: "It does not fit the required order",
  MISPLACED: "It does not fit the required order",
};

export const BROKEN: Partial<Record<Violation_Kind, string>> = {
  FORBIDDEN_LEG: "No way to the next stop",
  OVERLOAD: "Overloaded",
  MISSED_BREAK: "A break is missed",
  TOO_LONG: "The route is too long",
  PRECEDENCE: "Out of the required order",
  MISPLACED: "Out of the required order",
};

/** A message of the API, with its stops called by their names alone. */
export const withoutIndices = (message: string) => message.replace(/\bstop \d+ \(("(?:[^"\\]|\\.)*")\)/g, "$1");

/** From here on, a driver would not see the stop from where the vehicle stands. */
const FAR_METRES = 100;

export const farFromRoad = (snapMetres = 0) =>
  snapMetres < FAR_METRES ? undefined : `The road is ${10 * Math.round(snapMetres / 10)} m away`;

export function whyLeftOut({ reason, message }: SkippedStop): string {
  const words = WHY_LEFT_OUT[reason] ?? withoutIndices(message);
  return words.charAt(0).toUpperCase() + words.slice(1);
}
