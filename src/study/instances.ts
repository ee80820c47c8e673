import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { messageOf, quote } from "../errors.js";
import { readPayload } from "../formats/read/payload.js";
import { splitCsv } from "../formats/read/sheet/csv.js";
import { filledWidth, findHeader } from "../formats/read/sheet/sheet.js";
import { startReading } from "../formats/reading.js";
import { openFile, parseDecimal } from "../formats/text.js";
import type { Problem } from "../problem/problem.js";
import { DEFAULT_CEILINGS } from "../request/ceilings.js";
import { checkRequest } from "../request/check.js";

export interface StudyInstance {
  /** The file's name, without its extension. */
  readonly name: string;
  readonly digest: string;
  readonly problem: Problem;
}

export function readInstance(file: string): StudyInstance {
  return reading(file, (bytes) => {
    const problem = problemOf(bytes);
    return { name: instanceName(file), digest: createHash("sha256").update(bytes).digest("hex"), problem };
  });
}

/** Reads an instance file, or the instance and route of a SolveRequest. */
export function problemOf(bytes: Buffer): Problem {
  const context = startReading(DEFAULT_CEILINGS);
  const { problem, roadQuery } = checkRequest(readPayload({ kind: "body", bytes, query: [] }, context), context);
  if (problem.day?.firstRule !== undefined) throw new Error(`an experiment cannot keep ${problem.day.firstRule}`);
  if (roadQuery !== undefined) throw new Error("an experiment takes no roads; give it the engine's table instead");
  return problem;
}

function instanceName(file: string): string {
  return basename(file).replace(/(?<=.)\.(a?tsp|sop|csv|(geo)?json|txt)(\.gz)?$/i, "");
}

const NAME_HEADING = /^(name|instance)$/i;
const COST_HEADING = /^(best|optimum|optimal|opt|best[ _-]?known)$/i;

/** The best known cost by instance, from a CSV table with the columns `name` and `best`. Empty costs are skipped. */
export function readOptima(file: string): Map<string, number> {
  return reading(file, (bytes) => {
    const { rows, nameAt, costAt } = findTable(bytes);
    const optima = new Map<string, number>();
    for (const { cells, line } of rows) {
      const [name = "", written = ""] = [cells[nameAt], cells[costAt]];
      if (written === "") continue;
      const fault = (cause: string) => new Error(`line ${line}: ${cause}`);
      const cost = parseDecimal(written);
      if (Number.isNaN(cost)) throw fault(`${quote(written)} is not a number; write it like 1234.5`);
      if (name === "") throw fault(`the cost ${written} has no name`);
      if ((optima.get(instanceName(name)) ?? cost) !== cost) throw fault(`${quote(name)} already has another cost`);
      optima.set(instanceName(name), cost);
    }
    return optima;
  });
}

/** Finds the header and the rows below it. Rows above the header are taken for a title, and skipped. */
function findTable(bytes: Buffer) {
  const context = startReading(DEFAULT_CEILINGS);
  const isHeading = (cell: string) => NAME_HEADING.test(cell) || COST_HEADING.test(cell);
  const { rows: all } = splitCsv(openFile(bytes, context), isHeading, context);
  const [header, ...rows] = all.slice(findHeader(all, isHeading).index);
  const columnOf = (heading: RegExp) => header?.cells.findIndex((cell) => heading.test(cell)) ?? -1;
  const [nameAt, costAt] = [columnOf(NAME_HEADING), columnOf(COST_HEADING)];
  if (nameAt === -1 || costAt === -1) throw new Error("no line is a header with the columns name and best");
  const width = header!.cells.length;
  const ragged = rows.find((row) => row.cells.length <= costAt || filledWidth(row) > width);
  if (ragged === undefined) return { rows, nameAt, costAt };
  throw new Error(`line ${ragged.line} has ${ragged.cells.length} cells, but the header has ${width}`);
}

function reading<Content>(file: string, read: (bytes: Buffer) => Content): Content {
  try {
    return read(readFileSync(file));
  } catch (cause) {
    throw new Error(`${file}: ${messageOf(cause)}`, { cause });
  }
}
