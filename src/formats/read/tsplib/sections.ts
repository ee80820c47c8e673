import { ServiceError } from "../../../errors.js";
import { LARGEST_MAGNITUDE } from "../../../problem/costs.js";
import type { Leg } from "../../../problem/problem.js";
import { checkStopCount, type Reading, warnOnce } from "../../reading.js";
import type { Header } from "./header.js";
import type { Scanner } from "./scanner.js";

/** A keyword that ends a section. Any other text among the numbers is reported as a bad number. */
const SECTION_END = /^(?:EOF\b|[A-Z_]{1,40}(?:_SECTION\b|[ \t]*:))/i;
const NODES_PER_CHECKPOINT = 4096;

export function seekNumber(scanner: Scanner): boolean {
  return scanner.seekWord() && (scanner.atDigit() || scanner.peek(SECTION_END) === undefined);
}

export interface Nodes {
  readonly coordinates: Float64Array;
  /** The number of the first node: 1 as TSPLIB prescribes, or 0 as some files have it. */
  readonly firstNumber: number;
}

/** Also reads the sections of windows and service times, whose lines have the same form. `what` names their numbers. */
export function readNodes(scanner: Scanner, size: number, axes: number, reading: Reading, what = "coordinates"): Nodes {
  checkStopCount(size, "points", "instance.file", reading);
  // One spare slot, since it may take until the last line to learn whether nodes are numbered from 0 or from 1.
  const coordinates = new Float64Array(3 * (size + 1));
  const lineOf = new Int32Array(size + 1);
  let found = 0;
  for (; seekNumber(scanner); found++) {
    const node = scanner.number();
    if (found === size) throw scanner.fail(`DIMENSION declares ${size} points, but there are more`);
    if (lineOf[node] === undefined) throw scanner.fail(`a node's number must be from 1 to ${size}, not ${node}`);
    if (lineOf[node] !== 0) throw scanner.fail(`node ${node} was already given on line ${lineOf[node]}`);
    lineOf[node] = scanner.line;
    let count = 0;
    for (; scanner.seekWordOnLine(); count++) {
      const value = scanner.number();
      if (Math.abs(value) > LARGEST_MAGNITUDE) throw scanner.fail(`the number ${value} is too large`);
      if (count < axes) coordinates[3 * node + count] = value;
    }
    if (count !== axes) throw scanner.fail(`node ${node} needs ${axes} ${what} after its number, but has ${count}`);
    if (found % NODES_PER_CHECKPOINT === 0) reading.checkpoint();
  }
  if (found < size) throw scanner.fail(`DIMENSION declares ${size} points, but only ${found} were found`);
  const firstNumber = lineOf[0] === 0 ? 1 : 0;
  if (firstNumber === 0 && lineOf[size] !== 0) {
    throw scanner.fail(`node ${lineOf.indexOf(0)} is missing, and there is a node 0 instead`, lineOf[0]);
  }
  if (firstNumber === 0) warnOnce(reading, "the nodes are numbered from 0, not from 1");
  return { coordinates: coordinates.subarray(3 * firstNumber, 3 * (firstNumber + size)), firstNumber };
}

/** Reads coordinates that are only for drawing. An error in them becomes a warning. */
export function readDisplayData(scanner: Scanner, header: Header, reading: Reading): Nodes | undefined {
  try {
    return readNodes(scanner, header.dimension, 2, reading);
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    warnOnce(reading, `the coordinates for display are unused: ${error.message}`);
    while (seekNumber(scanner)) scanner.restOfLine();
    return undefined;
  }
}

/**
 * The columns that a row lists, as [first, end). An upper triangle by columns equals a lower one by rows, and vice
 * versa.
 */
type Columns = (row: number, size: number) => [number, number];
const layouts = {
  FULL_MATRIX: (_, size) => [0, size],
  UPPER_ROW: (row, size) => [row + 1, size],
  LOWER_COL: (row, size) => [row + 1, size],
  UPPER_DIAG_ROW: (row, size) => [row, size],
  LOWER_DIAG_COL: (row, size) => [row, size],
  LOWER_ROW: (row) => [0, row],
  UPPER_COL: (row) => [0, row],
  LOWER_DIAG_ROW: (row) => [0, row + 1],
  UPPER_DIAG_COL: (row) => [0, row + 1],
} satisfies Record<string, Columns>;

export function readWeights(scanner: Scanner, header: Header, reading: Reading): Float64Array {
  const size = header.dimension;
  checkStopCount(size, "matrix", "instance.file", reading);
  const layout = header.choice("EDGE_WEIGHT_FORMAT", Object.keys(layouts) as (keyof typeof layouts)[]);
  const spans = Array.from({ length: size }, (_, row) => layouts[layout](row, size));
  const expected = spans.reduce((sum, [first, end]) => sum + end - first, 0);
  const mismatch = (found: string) =>
    scanner.fail(`DIMENSION ${size} as ${layout} needs ${expected} weights, but ${found}`);

  // A SOP file repeats its dimension here.
  if (header.type === "SOP" && seekNumber(scanner) && scanner.peek(/^\S+/) === `${size}`) scanner.number();

  // If the file is too short for its DIMENSION, allocate nothing and only count the weights, for the error message.
  const cells = new Float64Array(expected <= scanner.remaining ? size * size : 0);
  const isTriangle = layout !== "FULL_MATRIX";
  let found = 0;
  spans.forEach(([first, end], row) => {
    for (let column = first; column < end; column++, found++) {
      if (!seekNumber(scanner)) throw mismatch(`only ${found} were found`);
      const weight = scanner.number();
      if (cells.length === 0) continue;
      cells[row * size + column] = weight;
      if (isTriangle) cells[column * size + row] = weight;
    }
    reading.checkpoint();
  });
  if (seekNumber(scanner)) throw mismatch("there are more");
  return cells;
}

/** Pairs of node numbers as written, each with its line, up to a closing -1. */
export function readFixedEdges(scanner: Scanner, size: number, reading: Reading): { edge: Leg; line: number }[] {
  checkStopCount(size, "points", "instance.file", reading);
  const edges: { edge: Leg; line: number }[] = [];
  while (seekNumber(scanner)) {
    const from = scanner.number();
    if (from === -1) break;
    if (!seekNumber(scanner)) throw scanner.fail(`the fixed edge from node ${from} has no other end`);
    if (edges.length === 2 * size) throw scanner.fail(`${size} stops cannot have this many fixed edges`);
    edges.push({ edge: [from, scanner.number()], line: scanner.line });
  }
  return edges;
}
