import { writeJsonMessage } from "../formats/proto/write-json.js";
import { type Payload, readPayload } from "../formats/read/payload.js";
import { startReading } from "../formats/reading.js";
import { checkWritable, drawsWay, readTourFormat, writeTour } from "../formats/write/formats.js";
import { driverSheetOf } from "../formats/write/sheet/sheet.js";
import { type Job, Tour } from "../gen/roundsman/v1/solver.js";
import type { Problem } from "../problem/problem.js";
import { DEFAULT_CEILINGS } from "../request/ceilings.js";
import { checkRequest, describeRequest } from "../request/check.js";

export interface PrintFlags {
  readonly format?: string;
  readonly infeasible?: true;
}

export interface Printer {
  /** Prints a job that has a tour. */
  print(job: Job): Promise<void>;
  /** The file draws a tour on roads. */
  readonly needsPolyline: boolean;
}

/**
 * Chooses how to print the result, and refuses an unusable format before the search starts. A tour file is written
 * locally even with --server, so that Ctrl-C still gives one.
 */
export function choosePrinter(payload: Payload, flags: PrintFlags): Printer {
  const reading = startReading(DEFAULT_CEILINGS);
  if (flags.format === undefined) {
    if (flags.infeasible) throw new Error("--infeasible needs --format; the job as JSON is printed in any case");
    // The search takes over the payload's bytes.
    const kept = process.stderr.isTTY ? { ...payload, bytes: Uint8Array.from(payload.bytes) } : undefined;
    const print = async (job: Job) => {
      console.log(writeJsonMessage("Job", job));
      if (kept !== undefined) await showSmallRoute(job, () => describeRequest(readPayload(kept, reading), reading));
    };
    return { print, needsPolyline: false };
  }
  const format = readTourFormat(flags.format);
  if (format === "xlsx" && process.stdout.isTTY)
    throw new Error("xlsx is no text; send it to a file, as in > day.xlsx");
  const { problem, roadQuery } = checkRequest(readPayload(payload, reading), reading);
  checkWritable(format, problem);
  const print = async (job: Job) => {
    // A server of an earlier release sends no polyline.
    const tour = Tour.create(job.tour!);
    for (const { message } of tour.violations) console.error(`roundsman: ${message}`);
    if (tour.violations.length === 0 || flags.infeasible)
      process.stdout.write((await writeTour(format, problem, tour)).bytes);
    else console.error("roundsman: the tour breaks a rule; add --infeasible to print it all the same");
    if (process.stderr.isTTY) await showSmallRoute(job, () => problem);
  };
  return { print, needsPolyline: roadQuery !== undefined && drawsWay(format) };
}

const MOST_STOPS_SHOWN = 60;

async function showSmallRoute(job: Job, problemOf: () => Problem): Promise<void> {
  if (job.stopCount > MOST_STOPS_SHOWN) return;
  const { writeTable } = await import("../formats/write/sheet/text.js");
  process.stderr.write(writeTable(driverSheetOf(problemOf(), Tour.create(job.tour!)), process.stderr.columns || 80));
}
