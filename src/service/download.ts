import { ServiceError } from "../errors.js";
import type { TourFile } from "../formats/write/formats.js";
import type { TourFormat } from "../formats/write/names.js";
import type { Job, Tour } from "../gen/roundsman/v1/solver.js";

export interface WantedFile {
  readonly format: TourFormat;
  /** A tour that breaks a rule will do. */
  readonly infeasible: boolean;
}

export interface Download {
  readonly job: Job;
  readonly file: TourFile;
}

/**
 * Returns the tour to download. A file does not show the job's state, so an infeasible tour is given only on request.
 */
export function checkDownload({ tour, state }: Job, { infeasible }: WantedFile): Tour {
  const refuse = (reason: string, message: string) => new ServiceError({ kind: "failedPrecondition", reason, message });
  if (tour === undefined) throw refuse("NO_TOUR", `the job is ${state}, and has no tour`);
  if (tour.feasible || infeasible) return tour;
  const others = tour.violations.length > 1 ? `, and ${tour.violations.length - 1} more` : "";
  const cause = `the tour breaks a rule (${tour.violations[0]!.message}${others})`;
  throw refuse("INFEASIBLE_TOUR", `${cause}; add infeasible=true to have it all the same`);
}
