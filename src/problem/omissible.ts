import type { Problem } from "./problem.js";

/** For each stop, whether a tour may lack it. The two stops of a shipment have the same answer. */
export function omissibleStops({ day, size, start, end, prefix, fixedEdges }: Problem): boolean[] {
  if (day === undefined) return new Array<boolean>(size).fill(false);
  const omissible = day.stops.map(({ skipCost }) => day.skipIfNeeded || skipCost !== undefined);
  for (const stop of [start, end, ...prefix, ...fixedEdges.flat()]) if (stop !== undefined) omissible[stop] = false;
  for (const { pickup, dropoff } of day.shipments) {
    omissible[pickup] &&= omissible[dropoff]!;
    omissible[dropoff] = omissible[pickup]!;
  }
  return omissible;
}
