import { badField } from "../errors.js";
import { type OpenedFile, readFile } from "../formats/read/file.js";
import type { FileReading } from "../formats/read/file-reading.js";
import type { Source } from "../formats/read/source.js";
import { checkDateOptions, type DateOptions } from "../formats/read/time/calendar.js";
import { parseStamp } from "../formats/read/time/stamps.js";
import type { Reading } from "../formats/reading.js";
import { openFile } from "../formats/text.js";
import { FileOptions, Route, type SolveRequest } from "../gen/roundsman/v1/solver.js";

export function dateOptionsOf({ instance }: SolveRequest): DateOptions {
  const { dateOrder = "", timeZone = "" } = instance?.fileOptions ?? {};
  const options = { dateOrder: dateOrder.toUpperCase(), timeZone };
  checkDateOptions(options);
  return options;
}

/** Reads the request's file, if it has one. `opened` saves decoding it again. */
export function readRequestFile(
  request: SolveRequest,
  opened: OpenedFile | undefined,
  reading: Reading,
): Source | undefined {
  const { file, fileBytes, fileOptions } = request.instance!;
  if (file !== "" && fileBytes.length > 0) throw badField("instance.fileBytes", "send file or fileBytes, not both");
  if (file !== "" || fileBytes.length > 0) {
    return readFile(
      opened ?? openFile(file === "" ? fileBytes : Buffer.from(file), reading),
      fileReadingOf(request, reading),
    );
  }
  if (fileOptions?.columns || fileOptions?.sheet)
    throw badField("instance.fileOptions", "columns and sheet need a file");
  return undefined;
}

function fileReadingOf(request: SolveRequest, reading: Reading): FileReading {
  const {
    fileOptions: { columns, sheet } = FileOptions.create(),
    speed,
    roads,
    matrix,
    durations,
    distances,
  } = request.instance!;
  const { startTime, startAt, clockTimes = false, capacity, skipIfNeeded } = request.route ?? Route.create();
  const { start, startId, end, endId, open = false, prefix = [] } = request.route ?? {};
  return {
    ...reading,
    startsAtFirst: (start ?? startId ?? end ?? endId ?? prefix[0]) === undefined && !open,
    ...dateOptionsOf(request),
    columns: columns.trim(),
    sheet,
    startTime: parseStamp(startAt ?? "")?.seconds ?? startTime,
    isClockStart: clockTimes || startAt !== undefined,
    hasLegTimes: (speed ?? roads ?? matrix ?? durations) !== undefined,
    hasMatrix: (matrix ?? durations ?? distances) !== undefined,
    measures: capacity.length,
    skipsIfNeeded: skipIfNeeded,
  };
}
