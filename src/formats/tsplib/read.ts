import { badFile, quote } from "../../errors.js";
import { type Costs, isSymmetric } from "../../problem/costs.js";
import type { Instance, Leg } from "../../problem/problem.js";
import type { Reading } from "../ceilings.js";
import { Header } from "./header.js";
import { Scanner } from "./scanner.js";
import { type Nodes, readFixedEdges, readNodes, readWeights, skipSection } from "./sections.js";

const KEYWORD = /^[A-Z][A-Z_]{0,39}/i;
const COLON = /^[ \t]*[:=]/;
const USED_KEYS = new Set(["NAME", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"]);
const IDLE_KEYS = new Set(["COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "EDGE_DATA_FORMAT"]);
const MOST_STRAY_LINES = 10;
const HEADER_LENGTH = 65_536;

export function looksLikeTsplib(text: Buffer): boolean {
  const keyword = /^[^\S\r\n]{0,80}((DIMENSION|TYPE)[^\S\r\n]*[:=]|EDGE_WEIGHT_[A-Z]+\b|NODE_COORD_SECTION\b)/im;
  return keyword.test(text.toString("utf8", 0, HEADER_LENGTH));
}

interface Sections {
  nodes?: Nodes;
  cells?: Float64Array;
  fixedEdges?: ReturnType<typeof readFixedEdges>;
}

export function readTsplib(text: Buffer, reading: Reading): Instance {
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
    if (isSection || USED_KEYS.has(key) || IDLE_KEYS.has(key)) {
      scanner.skip(word.length);
      scanner.skip(scanner.peek(COLON)?.length ?? 0);
      if (isSection) readSection(key, scanner, header, sections, reading);
      else if (USED_KEYS.has(key)) header.set(key, scanner.restOfLine(), scanner.line);
      else scanner.restOfLine();
      continue;
    }
    // A title or a tool's own keyword does no harm, but a number out of place would be lost data.
    const isData = scanner.atDigit();
    const stray = quote(scanner.restOfLine());
    if (isData || ++strayLines > MOST_STRAY_LINES) throw scanner.fail(`${stray} is in no section, and is no keyword`);
    reading.warnings.push(`line ${scanner.line} is unused, as it has no TSPLIB keyword: ${stray}`);
  }
  return toInstance(header, sections, reading);
}

function readSection(key: string, scanner: Scanner, header: Header, sections: Sections, reading: Reading): void {
  // A file of another type is best refused for that, whatever its sections hold.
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
    skipSection(scanner);
  } else {
    throw scanner.fail(`${key} is not read in a file of TYPE ${type}`);
  }
}

function toInstance(header: Header, sections: Sections, reading: Reading): Instance {
  const { type, dimension: size, geometry } = header;
  const { nodes, cells } = sections;
  let costs: Costs;
  if (geometry !== undefined && nodes !== undefined) {
    costs = { kind: "points", size, metric: geometry.metric, coordinates: nodes.coordinates };
  } else if (cells !== undefined) {
    costs = { kind: "matrix", size, cells };
  } else {
    throw badFile(`the file has no ${geometry === undefined ? "EDGE_WEIGHT_SECTION" : "NODE_COORD_SECTION"}`);
  }
  if (type === "TSP" && !isSymmetric(costs)) {
    reading.warnings.push("the matrix is not symmetric, so the file was read as TYPE ATSP");
  }
  const first = nodes?.firstNumber ?? 1;
  const fixedEdges = (sections.fixedEdges ?? []).map(({ edge, line }): Leg => {
    const stray = edge.find((node) => !Number.isInteger(node) || node < first || node >= first + size);
    if (stray !== undefined) throw badFile(`line ${line}: a fixed edge names node ${stray}, which does not exist`);
    return [edge[0] - first, edge[1] - first];
  });
  return { name: header.name, costs, ids: [], fixedEdges, oneWayFixedEdges: type === "ATSP" };
}
