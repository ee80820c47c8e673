import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { parse } from "csv-parse/sync";
import { messageOf, quote } from "../errors.js";
import { DEFAULT_CEILINGS, startReading } from "../formats/ceilings.js";
import { readPayload } from "../formats/payload.js";
import { checkRequest } from "../formats/request.js";
import { parseDecimal, toUtf8 } from "../formats/text.js";
import type { Problem } from "../problem/problem.js";

export interface StudyInstance {
  /** The file's name, without its extension. */
  readonly name: string;
  readonly digest: string;
  readonly problem: Problem;
}

/** Reads an instance file, or the instance and route of a SolveRequest. */
export function readInstance(file: string): StudyInstance {
  return reading(file, (bytes) => {
    const context = startReading(DEFAULT_CEILINGS);
    const { problem } = checkRequest(readPayload({ kind: "body", bytes, query: [] }, context), context);
    return { name: instanceName(file), digest: createHash("sha256").update(bytes).digest("hex"), problem };
  });
}

function instanceName(file: string): string {
  return basename(file).replace(/(?<=.)\.(a?tsp|sop|csv|(geo)?json|txt)(\.gz)?$/i, "");
}

const NAME_HEADING = /^(name|instance)$/i;
const COST_HEADING = /^(best|optimum|optimal|opt|best[ _-]?known)$/i;

/** The best known cost by instance, from a CSV table with the columns `name` and `best`. Its cost may be left empty. */
export function readOptima(file: string): Map<string, number> {
  return reading(file, (bytes) => {
    const text = toUtf8(bytes, startReading(DEFAULT_CEILINGS)).toString();
    const { rows, nameAt, costAt } = findTable(text);
    const optima = new Map<string, number>();
    for (const { record, info } of rows) {
      const [name = "", written = ""] = [record[nameAt], record[costAt]];
      if (written === "") continue;
      const fault = (cause: string) => new Error(`line ${info.lines}: ${cause}`);
      const cost = parseDecimal(written);
      if (Number.isNaN(cost)) throw fault(`${quote(written)} is not a number; write it like 1234.5`);
      if (name === "") throw fault(`the cost ${written} has no name`);
      if ((optima.get(instanceName(name)) ?? cost) !== cost) throw fault(`${quote(name)} already has another cost`);
      optima.set(instanceName(name), cost);
    }
    return optima;
  });
}

type Row = { readonly record: string[]; readonly info: { readonly lines: number } };

/** The header tells the delimiter, and what stands above it is a title. */
function findTable(text: string): { rows: Row[]; nameAt: number; costAt: number } {
  const options = {
    info: true,
    trim: true,
    relax_column_count: true,
    relax_quotes: true,
    record_delimiter: ["\r\n", "\n", "\r"],
  };
  const headerLine =
    /^.*\b(name|instance)\b.*\b(best|opt).*$|^.*\b(best|opt).*\b(name|instance)\b.*$/im.exec(text)?.[0] ?? "";
  const all = parse(text, { ...options, delimiter: /[,;\t|]/.exec(headerLine)?.[0] ?? "," }) as unknown as Row[];
  for (const [index, { record: header }] of all.entries()) {
    const [nameAt, costAt] = [NAME_HEADING, COST_HEADING].map((heading) =>
      header.findIndex((cell) => heading.test(cell)),
    );
    if (nameAt === -1 || costAt === -1) continue;
    const rows = all.slice(index + 1).filter(({ record }) => record.some((cell) => cell !== ""));
    const ragged = rows.find(({ record }) => record.length <= costAt! || record.slice(header.length).some(Boolean));
    if (ragged === undefined) return { rows, nameAt: nameAt!, costAt: costAt! };
    throw new Error(`line ${ragged.info.lines} has ${ragged.record.length} cells, but the header has ${header.length}`);
  }
  throw new Error("no line is a header with the columns name and best");
}

function reading<Content>(file: string, read: (bytes: Buffer) => Content): Content {
  try {
    return read(readFileSync(file));
  } catch (cause) {
    throw new Error(`${file}: ${messageOf(cause)}`, { cause });
  }
}
