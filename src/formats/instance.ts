import { badField, notBuilt } from "../errors.js";
import type { Instance as InstanceMessage, Matrix } from "../gen/roundsman/v1/solver.js";
import { LARGEST_MAGNITUDE, type MatrixCosts } from "../problem/costs.js";
import type { Instance } from "../problem/problem.js";
import { checkStopCount, type Reading } from "./ceilings.js";
import { readFile, readJsonFile } from "./file.js";
import type { Submission } from "./payload.js";
import { checkStops, costsFromStops } from "./stops.js";
import { toUtf8 } from "./text.js";

/** The name is repeated in every report and listing. */
const LONGEST_NAME = 1000;

/** Puts together the stops, the file and the matrix of a request. */
export function readInstance({ request, file }: Submission, reading: Reading): Instance {
  const message = request.instance;
  if (message === undefined) throw badField("instance", "instance is missing; it needs stops, a matrix or a file");
  if (message.durations !== undefined) throw notBuilt("instance.durations", "instance.durations");
  if (message.speed !== undefined) throw notBuilt("instance.speed", "instance.speed");

  const matrix = message.matrix && readMatrix(message.matrix, reading);
  const fromFile = readAnyFile(message, file, reading);
  const source = fromFile ?? fromStops(message, matrix, reading);
  if (fromFile?.costs.kind === "matrix") {
    if (matrix !== undefined) throw badField("instance.matrix", "the file has a matrix too; send only one");
    checkCells(fromFile.costs, "instance.file", reading);
  }
  if (matrix !== undefined) checkSameSize(matrix, source.costs.size);

  const name = message.name || source.name;
  if (name.length > LONGEST_NAME) {
    throw badField("instance.name", `the name has ${name.length} characters, but may have at most ${LONGEST_NAME}`);
  }
  return { ...source, name, costs: matrix ?? source.costs };
}

function readAnyFile(message: InstanceMessage, opened: Submission["file"], reading: Reading): Instance | undefined {
  const { file, fileBytes, stops } = message;
  if (file === "" && fileBytes.length === 0) return undefined;
  if (file !== "" && fileBytes.length > 0) throw badField("instance.fileBytes", "send file or fileBytes, not both");
  if (stops.length > 0) throw badField("instance.stops", "stops come from instance.stops or from a file, not both");
  if (opened !== undefined && !Buffer.isBuffer(opened)) return readJsonFile(opened, reading);
  return readFile(opened ?? toUtf8(file === "" ? fileBytes : Buffer.from(file), reading), reading);
}

function fromStops({ stops }: InstanceMessage, matrix: MatrixCosts | undefined, reading: Reading): Instance {
  if (stops.length === 0 && matrix === undefined) {
    throw badField("instance", "instance is empty; it needs stops, a matrix or a file");
  }
  const ids = checkStops(stops, reading);
  if (matrix !== undefined && stops.length > 0) checkSameSize(matrix, stops.length);
  return { name: "", costs: matrix ?? costsFromStops(stops), ids, fixedEdges: [], oneWayFixedEdges: false };
}

function checkSameSize({ size }: MatrixCosts, stopCount: number): void {
  if (size === stopCount) return;
  throw badField("instance.matrix", `there are ${stopCount} stops, but the matrix has ${size} rows`);
}

function readMatrix({ cells }: Matrix, reading: Reading): MatrixCosts {
  const field = "instance.matrix";
  const size = Math.sqrt(cells.length);
  if (size === 0) throw badField(field, `${field} is empty`);
  if (!Number.isInteger(size)) throw badField(field, `${field} has ${cells.length} cells, which make no square`);
  checkStopCount(size, "matrix", field, reading);
  const costs = { kind: "matrix", size, cells: new Float64Array(cells) } as const;
  checkCells(costs, field, reading);
  return costs;
}

function checkCells({ size, cells }: MatrixCosts, field: string, reading: Reading): void {
  for (let from = 0; from < size; from++) {
    const row = cells.subarray(from * size, (from + 1) * size);
    const to = firstBadCell(row, from);
    if (to !== -1) {
      const rule = `a cost is a number within ±${LARGEST_MAGNITUDE}, and null or Infinity forbids a leg`;
      throw badField(`${field}[${from}][${to}]`, `the matrix has ${row[to]} in row ${from}, column ${to}; ${rule}`);
    }
    reading.checkpoint();
  }
}

function firstBadCell(row: Float64Array, diagonal: number): number {
  for (let to = 0; to < row.length; to++) {
    if (!(Math.abs(row[to]!) <= LARGEST_MAGNITUDE) && row[to] !== Infinity && to !== diagonal) return to;
  }
  return -1;
}
