import { writeJsonMessage } from "../formats/proto/write-json.js";
import { type Payload, readPayload } from "../formats/read/payload.js";
import { startReading } from "../formats/reading.js";
import { checkWritable, readTourFormat, writeTour } from "../formats/write/formats.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import { priceTour } from "../problem/price.js";
import { DEFAULT_CEILINGS } from "../request/ceilings.js";
import { checkRequest } from "../request/check.js";

export interface PrintFlags {
  readonly format?: string;
  readonly infeasible?: true;
}

/** Prints a job that has a tour. */
export type Printer = (job: Job) => void;

/**
 * Chooses how to print the result, and refuses an unusable format before the search starts. A tour file is written
 * locally even with --server, so that Ctrl-C still gives one.
 */
export function choosePrinter(payload: Payload, flags: PrintFlags): Printer {
  if (flags.format === undefined) {
    if (flags.infeasible) throw new Error("--infeasible needs --format; the job as JSON is printed in any case");
    return (job) => console.log(writeJsonMessage("Job", job));
  }
  const format = readTourFormat(flags.format);
  const reading = startReading(DEFAULT_CEILINGS);
  const { problem } = checkRequest(readPayload(payload, reading), reading);
  checkWritable(format, problem);
  return (job) => {
    const tour = priceTour(problem, Int32Array.from(job.tour!.order));
    for (const { message } of tour.violations) console.error(`roundsman: ${message}`);
    if (tour.violations.length === 0 || flags.infeasible) process.stdout.write(writeTour(format, problem, tour).bytes);
    else console.error("roundsman: the tour breaks a rule; add --infeasible to print it all the same");
  };
}
