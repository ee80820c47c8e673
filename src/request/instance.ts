import { badField, quote } from "../errors.js";
import { readFile, readJsonFile } from "../formats/read/file.js";
import type { Submission } from "../formats/read/payload.js";
import type { Source } from "../formats/read/source.js";
import type { Reading } from "../formats/reading.js";
import { toUtf8 } from "../formats/text.js";
import type { Instance as InstanceMessage } from "../gen/roundsman/v1/solver.js";
import type { Costs, MatrixCosts } from "../problem/costs.js";
import type { Instance } from "../problem/problem.js";
import { checkCells, readMatrix } from "./matrix.js";
import { readSentStops } from "./stops.js";
import { readTiming } from "./timing.js";

/** The name is repeated in every report and listing. */
const LONGEST_NAME = 1000;

/** Puts together the stops, the file and the matrices of a request. A file may bring a route of its own. */
export function readInstance({ request, file }: Submission, reading: Reading): [Instance, Source["route"]] {
  const message = request.instance;
  if (message === undefined) throw badField("instance", "instance is missing; it needs stops, a matrix or a file");
  const matrix = message.matrix && readMatrix(message.matrix, "instance.matrix", reading);
  const durations = message.durations && readMatrix(message.durations, "instance.durations", reading);
  const source = readSource(message, file, reading) ?? { size: (matrix ?? durations)?.size ?? 0 };
  if (source.size === 0) throw badField("instance", "instance is empty; it needs stops, a matrix or a file");
  if (matrix && source.matrix) throw badField("instance.matrix", "the file has a matrix too; send only one");
  checkSameSize(matrix, source.size, "instance.matrix");
  checkSameSize(durations, source.size, "instance.durations");

  const costsField = matrix === undefined ? "instance.file" : "instance.matrix";
  const costs = matrix ?? source.matrix ?? source.places ?? costsFromDurations(source, durations, reading);
  if (costs.kind === "matrix" && costs !== durations) checkCells(costs, "cost", costsField, reading);

  const { ids = [], places, fixedEdges = [], oneWayFixedEdges = false } = source;
  const name = message.name || (source.name ?? "");
  if (name.length > LONGEST_NAME) {
    throw badField("instance.name", `the name has ${name.length} characters, but may have at most ${LONGEST_NAME}`);
  }
  const travel = readTiming(request, source, { costs, costsField, durations }, reading);
  return [{ name, ids, places, fixedEdges, oneWayFixedEdges, ...travel }, source.route];
}

function readSource(message: InstanceMessage, opened: Submission["file"], reading: Reading): Source | undefined {
  const file = readAnyFile(message, opened, reading);
  if (message.stops.length === 0) return file;
  if (file !== undefined && file.matrix === undefined) {
    throw badField("instance.stops", "stops come from instance.stops or from a file, not both");
  }
  const stops = readSentStops(message.stops, reading);
  return file === undefined ? stops : besideMatrixFile(stops, file);
}

function readAnyFile(message: InstanceMessage, opened: Submission["file"], reading: Reading): Source | undefined {
  const { file, fileBytes } = message;
  if (file === "" && fileBytes.length === 0) return undefined;
  if (file !== "" && fileBytes.length > 0) throw badField("instance.fileBytes", "send file or fileBytes, not both");
  if (opened !== undefined && !Buffer.isBuffer(opened)) return readJsonFile(opened, reading);
  return readFile(opened ?? toUtf8(file === "" ? fileBytes : Buffer.from(file), reading), reading);
}

/** Combines `instance.stops` with a file that is a matrix, which has no windows or service times of its own. */
function besideMatrixFile(stops: Source, file: Source): Source {
  checkSameSize(file.matrix, stops.size, "instance.file");
  const { ids = [] } = stops;
  const { ids: labels = [] } = file;
  const odd = ids.findIndex((id, stop) => id !== (labels[stop] ?? id));
  if (odd !== -1) {
    const field = `instance.stops[${odd}].id`;
    throw badField(field, `${field} is ${quote(ids[odd]!)}, but the file's matrix has ${quote(labels[odd]!)} there`);
  }
  return { ...file, ...stops, ids: ids.length > 0 ? ids : labels, places: stops.places ?? file.places };
}

function costsFromDurations({ placesFault }: Source, durations: MatrixCosts | undefined, reading: Reading): Costs {
  if (durations === undefined) throw placesFault;
  reading.warnings.push("there is no matrix, and not every stop has coordinates, so the durations are the costs too");
  return durations;
}

function checkSameSize(matrix: MatrixCosts | undefined, stopCount: number, field: string): void {
  if (matrix === undefined || matrix.size === stopCount) return;
  const what = field === "instance.durations" ? field : "the matrix";
  throw badField(field, `there are ${stopCount} stops, but ${what} has ${matrix.size} rows`);
}
