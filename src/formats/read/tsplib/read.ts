import { badFile, quote } from "../../../errors.js";
import { isSymmetric } from "../../../problem/costs.js";
import type { Leg } from "../../../problem/problem.js";
import type { Reading } from "../../reading.js";
import type { Source } from "../source.js";
import { Header } from "./header.js";
import { Scanner } from "./scanner.js";
import { type Nodes, readDisplayData, readFixedEdges, readNodes, readWeights } from "./sections.js";
import { takeSopRoute } from "./sop.js";
import { readDepot, type TimeSections, timesOf } from "./windows.js";

const KEYWORD = /^[A-Z][A-Z_]{0,39}/i;
const COLON = /^[ \t]*[:=]/;
const USED_KEYS = new Set(["NAME", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"]);
const IGNORED_KEYS = new Set(["COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "EDGE_DATA_FORMAT"]);
const MOST_STRAY_LINES = 10;
const HEADER_LENGTH = 65_536;
/** A line that only a TSPLIB file has. "Type:" alone is not enough, since a CSV file's title may begin so. */
const TSPLIB_LINE =
  /^[^\S\r\n]{0,80}"?(DIMENSION[ \t]*[:=]|TYPE[ \t]*[:=][ \t]*(A?TSP|TSPTW|SOP|HCP|CVRP|TOUR)\b|EDGE_WEIGHT_[A-Z]+\b|NODE_COORD_SECTION\b)/im;

export function looksLikeTsplib(text: Buffer): boolean {
  return TSPLIB_LINE.test(text.toString("utf8", 0, HEADER_LENGTH));
}

interface Sections extends TimeSections {
  nodes?: Nodes;
  display?: Nodes | undefined;
  cells?: Float64Array;
  fixedEdges?: ReturnType<typeof readFixedEdges>;
}

export function readTsplib(text: Buffer, reading: Reading): Source {
  const scanner = new Scanner(text);
  const header = new Header();
  const sections: Sections = {};
  let strayLines = 0;
  while (scanner.seekWord()) {
    reading.checkpoint();
    const word = scanner.peek(KEYWORD) ?? "";
    const key = word.toUpperCase();
    const isSection = key.endsWith("_SECTION");
    if (key === "EOF") {
      scanner.restOfLine();
      if (scanner.seekWord()) reading.warnings.push(`the text from line ${scanner.line} on follows EOF, and is unused`);
      break;
    }
    const isUsed = USED_KEYS.has(key) || (key === "SERVICE_TIME" && header.type === "TSPTW");
    if (isSection || isUsed || IGNORED_KEYS.has(key)) {
      scanner.skip(word.length);
      scanner.skip(scanner.peek(COLON)?.length ?? 0);
      if (isSection) readSection(key, scanner, header, sections, reading);
      else if (isUsed) header.set(key, scanner.restOfLine(), scanner.line);
      else scanner.restOfLine();
      continue;
    }
    // A title or a tool's own keyword does no harm, but a number out of place would be lost data.
    const isData = scanner.atDigit();
    const stray = quote(scanner.restOfLine());
    if (isData || ++strayLines > MOST_STRAY_LINES) throw scanner.fail(`${stray} is in no section, and is no keyword`);
    reading.warnings.push(`line ${scanner.line} is unused, as it has no TSPLIB keyword: ${stray}`);
  }
  if (scanner.checkDecimalCommas()) reading.warnings.push("numbers were read with a decimal comma");
  return toSource(header, sections, reading);
}

function readSection(key: string, scanner: Scanner, header: Header, sections: Sections, reading: Reading): void {
  // Reading the type first refuses an unsupported one, such as CVRP, before a section gives a more confusing error.
  const { type } = header;
  const once = (earlier: unknown) => {
    if (earlier !== undefined) throw scanner.fail(`there is a second ${key}`);
  };
  if (key === "FIXED_EDGES_SECTION") {
    once(sections.fixedEdges);
    sections.fixedEdges = readFixedEdges(scanner, header.dimension, reading);
  } else if (key === "EDGE_WEIGHT_SECTION") {
    once(sections.cells);
    if (header.geometry !== undefined) throw scanner.fail(`an ${key} needs the EDGE_WEIGHT_TYPE EXPLICIT`);
    sections.cells = readWeights(scanner, header, reading);
  } else if (key === "NODE_COORD_SECTION" && header.geometry !== undefined) {
    once(sections.nodes);
    sections.nodes = readNodes(scanner, header.dimension, header.geometry.axes, reading);
  } else if (key === "NODE_COORD_SECTION" || key === "DISPLAY_DATA_SECTION") {
    sections.display = readDisplayData(scanner, header, reading);
  } else if (key === "TIME_WINDOW_SECTION") {
    once(sections.windows);
    sections.windows = readNodes(scanner, header.dimension, 2, reading, "times");
  } else if (key === "SERVICE_TIME_SECTION") {
    once(sections.services);
    sections.services = readNodes(scanner, header.dimension, 1, reading, "time");
  } else if (key === "DEPOT_SECTION") {
    once(sections.depot);
    sections.depot = readDepot(scanner);
  } else {
    throw scanner.fail(`${key} is not read in a file of TYPE ${type}`);
  }
}

function toSource(header: Header, sections: Sections, reading: Reading): Source {
  const { type, dimension: size, geometry } = header;
  const { nodes, display, cells } = sections;
  if (nodes === undefined && cells === undefined) {
    throw badFile(`the file has no ${geometry === undefined ? "EDGE_WEIGHT_SECTION" : "NODE_COORD_SECTION"}`);
  }
  const matrix = cells && ({ kind: "matrix", size, cells } as const);
  const { coordinates } = nodes ?? display ?? {};
  const places = coordinates && ({ kind: "points", size, metric: geometry?.metric ?? "plane", coordinates } as const);
  if (type === "TSP" && matrix !== undefined && !isSymmetric(matrix)) {
    reading.warnings.push("the matrix is not symmetric, so the file was read as TYPE ATSP");
  }
  if (type === "SOP" && matrix === undefined) throw badFile("a file of TYPE SOP needs the EDGE_WEIGHT_TYPE EXPLICIT");
  const first = nodes?.firstNumber ?? 1;
  const fixedEdges = (sections.fixedEdges ?? []).map(({ edge, line }): Leg => {
    const stray = edge.find((node) => !Number.isInteger(node) || node < first || node >= first + size);
    if (stray !== undefined) throw badFile(`line ${line}: a fixed edge names node ${stray}, which does not exist`);
    return [edge[0] - first, edge[1] - first];
  });
  const route = type === "SOP" ? takeSopRoute(matrix!) : undefined;
  if (geometry?.metric === "GEO") warnOfDecimalDegrees(coordinates!, reading);
  const source = { name: header.name, size, matrix, places, fixedEdges, oneWayFixedEdges: type !== "TSP", route };
  return { ...source, ...timesOf(header, sections, first) };
}

/** Some published files have a few such numbers too, so it takes a share that no slip of the pen explains. */
const TELLING_SHARE = 0.1;

function warnOfDecimalDegrees(coordinates: Float64Array, { warnings }: Reading): void {
  const isDecimal = (value: number) => {
    const minutes = 100 * (Math.abs(value) % 1);
    return minutes > 59.999 || Math.abs(minutes - Math.round(minutes)) > 0.001;
  };
  const decimals = coordinates.filter(isDecimal);
  if (decimals.length < TELLING_SHARE * ((2 * coordinates.length) / 3)) return;
  const advice = "send them as CSV with lat and lon";
  warnings.push(
    `GEO reads 47.30 as 47 degrees and 30 minutes, but numbers such as ${decimals[0]} look like decimal degrees; ${advice}`,
  );
}
