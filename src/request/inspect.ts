import { ServiceError } from "../errors.js";
import { type Payload, readPayload } from "../formats/read/payload.js";
import type { Reading, ShownColumn } from "../formats/reading.js";
import { legsOf, stopOf } from "../formats/write/job-stops.js";
import { Inspection } from "../gen/roundsman/v1/solver.js";
import type { Ceilings } from "./ceilings.js";
import { checkRequest } from "./check.js";

const MOST_STOPS_SHOWN = 1000;

/** How a request is understood. Its refusal is part of the answer, since the columns show how to mend it. */
export function inspect(payload: Payload, given: Reading<Ceilings>): Inspection {
  const inspection = { ...Inspection.create(), warnings: given.warnings };
  const reading = { ...given, showColumns: (columns: ShownColumn[]) => Object.assign(inspection, { columns }) };
  try {
    const submission = readPayload(payload, reading);
    const { problem } = checkRequest(submission, reading);
    return {
      ...inspection,
      stopCount: problem.size,
      start: problem.start,
      stops: Array.from({ length: Math.min(problem.size, MOST_STOPS_SHOWN) }, (_, stop) => stopOf(problem, stop)),
      clockTimes: problem.timing?.isClock ?? false,
      legs: legsOf(problem, submission.request.instance!.roads),
    };
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    return { ...inspection, refusal: error.message };
  }
}
