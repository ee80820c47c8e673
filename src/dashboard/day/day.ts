import type { JobStops, Tour, Violation } from "../../gen/types/roundsman/v1/solver.js";
import type { Figures } from "./figures.js";

/** Up to here, each stop gets a mark and a row of its own, and the job can be changed on the page. */
export const MOST_STOPS_OF_A_DAY = 1000;

/** A tour, as the map, the timeline and the table show it. They share one selected stop. */
export interface Day {
  readonly jobStops: JobStops;
  readonly tour: Tour;
  readonly figures: Figures;
  readonly selected: number | undefined;
  select(stop: number | undefined): void;
}

export const violationsAt = ({ violations }: Tour, stop: number): Violation[] =>
  violations.filter((violation) => violation.stop === stop);

/** A tour that an earlier release stored has no `startTime`. */
export const startOf = ({ startTime, visits }: Tour) => startTime ?? visits[0]?.arrival ?? 0;
