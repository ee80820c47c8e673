import { writeJsonMessage } from "../formats/proto/write-json.js";
import { type Payload, readPayload } from "../formats/read/payload.js";
import { startReading } from "../formats/reading.js";
import { checkWritable, drawsWay, readTourFormat, writeTour } from "../formats/write/formats.js";
import { type Job, Tour } from "../gen/roundsman/v1/solver.js";
import { DEFAULT_CEILINGS } from "../request/ceilings.js";
import { checkRequest } from "../request/check.js";

export interface PrintFlags {
  readonly format?: string;
  readonly infeasible?: true;
}

export interface Printer {
  /** Prints a job that has a tour. */
  print(job: Job): void;
  /** The file draws a tour on roads. */
  readonly needsPolyline: boolean;
}

/**
 * Chooses how to print the result, and refuses an unusable format before the search starts. A tour file is written
 * locally even with --server, so that Ctrl-C still gives one.
 */
export function choosePrinter(payload: Payload, flags: PrintFlags): Printer {
  if (flags.format === undefined) {
    if (flags.infeasible) throw new Error("--infeasible needs --format; the job as JSON is printed in any case");
    return { print: (job) => console.log(writeJsonMessage("Job", job)), needsPolyline: false };
  }
  const format = readTourFormat(flags.format);
  const reading = startReading(DEFAULT_CEILINGS);
  const { problem, roadQuery } = checkRequest(readPayload(payload, reading), reading);
  checkWritable(format, problem);
  const print = (job: Job) => {
    // A server of an earlier release sends no polyline.
    const tour = Tour.create(job.tour!);
    for (const { message } of tour.violations) console.error(`roundsman: ${message}`);
    if (tour.violations.length === 0 || flags.infeasible) process.stdout.write(writeTour(format, problem, tour).bytes);
    else console.error("roundsman: the tour breaks a rule; add --infeasible to print it all the same");
  };
  return { print, needsPolyline: roadQuery !== undefined && drawsWay(format) };
}
