/** The two text forms of the TSP with time windows. In both, a leg's cost is also its time. */

import { badFile } from "../../../errors.js";
import { checkStopCount, type Reading } from "../../reading.js";
import type { Source } from "../source.js";
import { readFileStops } from "../stops.js";
import type { Header } from "./header.js";
import { Scanner } from "./scanner.js";
import { type Nodes, seekNumber } from "./sections.js";

interface Depot {
  readonly node: number;
  readonly line: number;
}

export interface TimeSections {
  windows?: Nodes;
  services?: Nodes;
  depot?: Depot;
}

/** A line with the number of stops, and under it numbers with spaces between. A CSV triangle has at most two there. */
const PLAIN_START = /^(?:\s|#[^\r\n]*[\r\n])*[1-9]\d{0,8}[ \t]*[\r\n]\s*[\d.]+(?: +[\d.]+|(?:[ \t]+[\d.]+){2})/;
const LONGEST_START = 2000;

export function readDepot(scanner: Scanner): Depot {
  const nodes: number[] = [];
  const { line } = scanner;
  while (nodes.length < 2 && seekNumber(scanner)) {
    const node = scanner.number();
    if (node === -1) break;
    nodes.push(node);
  }
  if (nodes.length !== 1) throw scanner.fail("a DEPOT_SECTION must name one node");
  return { node: nodes[0]!, line };
}

/** What TSPLIB's sections of windows, service times and the depot add to its stops. */
export function timesOf(
  header: Header,
  { windows, services, depot }: TimeSections,
  firstNode: number,
): Partial<Source> {
  const { dimension: size, serviceTime } = header;
  if (header.type === "TSPTW" && windows === undefined)
    throw badFile("a file of TYPE TSPTW needs a TIME_WINDOW_SECTION");
  const start = depot === undefined ? 0 : depot.node - (windows?.firstNumber ?? firstNode);
  if (!(Number.isInteger(start) && start >= 0 && start < size)) {
    throw badFile(`line ${depot!.line}: the depot is node ${depot!.node}, which does not exist`);
  }
  const route = depot === undefined ? {} : { route: { start } };
  if (windows === undefined && services === undefined) return route;
  const serviceAt = (stop: number) => services?.coordinates[3 * stop] ?? (stop === start ? 0 : serviceTime);
  return { ...route, ...timed(size, (stop) => windows?.coordinates.subarray(3 * stop), serviceAt) };
}

function timed(
  size: number,
  windowAt: (stop: number) => Float64Array | undefined,
  serviceAt: (stop: number) => number,
) {
  const stops = Array.from({ length: size }, (_, stop) => {
    const ends = windowAt(stop);
    return { id: "", serviceTime: serviceAt(stop), windows: ends ? [{ earliest: ends[0], latest: ends[1] }] : [] };
  });
  const { windows, services } = readFileStops(stops, (stop) => `node ${stop + 1}`);
  return { windows, services, costsAre: "times" } as const;
}

export const looksLikePlainTsptw = (text: Buffer) => PLAIN_START.test(text.toString("latin1", 0, LONGEST_START));

/** The number of stops, a matrix of times that include service, and each stop's earliest and latest time. */
export function readPlainTsptw(text: Buffer, reading: Reading): Source {
  const scanner = new Scanner(text);
  scanner.seekWord();
  const size = scanner.number();
  checkStopCount(size, "matrix", "instance.file", reading);
  const readNumbers = (count: number, what: string) => {
    const numbers = new Float64Array(Math.min(count, scanner.remaining));
    for (let at = 0; at < count; at++) {
      if (!scanner.seekWord()) throw scanner.fail(`${size} stops need ${count} ${what}, but only ${at} were found`);
      numbers[at] = scanner.number();
      if (at % size === 0) reading.checkpoint();
    }
    return numbers;
  };
  const matrix = { kind: "matrix", size, cells: readNumbers(size * size, "travel times") } as const;
  const windows = scanner.seekWord() ? readNumbers(2 * size, "ends of windows after the matrix") : undefined;
  if (scanner.seekWord()) throw scanner.fail(`there is more than the matrix and the windows of ${size} stops`);
  if (scanner.checkDecimalCommas()) reading.warnings.push("numbers were read with a decimal comma");
  if (windows === undefined) reading.warnings.push("no windows follow the matrix");
  return {
    size,
    matrix,
    ...timed(
      size,
      (stop) => windows?.subarray(2 * stop),
      () => 0,
    ),
  };
}
