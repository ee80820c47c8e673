import type { PricedTour } from "../../problem/price.js";
import type { Problem } from "../../problem/problem.js";

/** One stop of a tour, as the output files describe it. The times are undefined without a schedule. */
export interface VisitRecord {
  readonly id: string | undefined;
  readonly stop: number;
  /** From 1. */
  readonly sequence: number;
  readonly arrival: number | undefined;
  readonly serviceStart: number | undefined;
  readonly departure: number | undefined;
  /** The kinds of rule that are broken here. */
  readonly violations: string | undefined;
}

export function visitRecords({ ids }: Problem, { order, times, violations }: PricedTour): VisitRecord[] {
  const kindsAt = new Map<number, Set<string>>();
  for (const { stop, kind } of violations) kindsAt.set(stop, (kindsAt.get(stop) ?? new Set<string>()).add(kind));
  return Array.from(order, (stop, place) => ({
    id: ids[stop],
    stop,
    sequence: place + 1,
    arrival: times[3 * place],
    serviceStart: times[3 * place + 1],
    departure: times[3 * place + 2],
    violations: kindsAt.has(stop) ? [...kindsAt.get(stop)!].join(" ") : undefined,
  }));
}
