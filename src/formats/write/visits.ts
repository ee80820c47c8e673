import type { Tour, Visit } from "../../gen/roundsman/v1/solver.js";
import type { Problem } from "../../problem/problem.js";

/** One stop of a tour, as the output files describe it. The times are undefined without a schedule. */
export interface VisitRecord extends Partial<Omit<Visit, "costToNext" | "load">> {
  readonly id: string | undefined;
  readonly stop: number;
  /** From 1. */
  readonly sequence: number;
  /** The kinds of rule that are broken here. */
  readonly violations: string | undefined;
  /** What is aboard on leaving, if there are loads. */
  readonly load: readonly number[] | undefined;
}

export interface SkippedRecord {
  readonly id: string | undefined;
  readonly stop: number;
  /** Why it is left out. */
  readonly skipped: string;
}

export const skippedRecords = ({ ids }: Problem, { skipped }: Tour): SkippedRecord[] =>
  skipped.map(({ stop, message }) => ({ id: ids[stop], stop, skipped: message }));

export function visitRecords({ ids }: Problem, { order, visits, violations, distance }: Tour): VisitRecord[] {
  const kindsAt = new Map<number, Set<string>>();
  for (const { stop, kind } of violations) kindsAt.set(stop, (kindsAt.get(stop) ?? new Set<string>()).add(kind));
  return order.map((stop, place) => {
    const {
      arrival,
      serviceStart,
      departure,
      costToNext: _cost,
      load,
      ...travel
    }: Partial<Visit> = visits[place] ?? {};
    const broken = kindsAt.has(stop) ? [...kindsAt.get(stop)!].join(" ") : undefined;
    const record = {
      id: ids[stop],
      stop,
      sequence: place + 1,
      arrival,
      serviceStart,
      departure,
      violations: broken,
      load: load?.length ? load : undefined,
    };
    return distance === undefined ? record : { ...record, ...travel };
  });
}
