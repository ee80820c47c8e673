import { readFileSync } from "node:fs";
import { join } from "node:path";
import { legCostOf } from "../../../src/problem/costs.js";
import { identityOrder, inverseOf } from "../../../src/solver/core/orders.js";
import { Random } from "../../../src/solver/core/random.js";
import { loadInstance } from "../../instances.js";

/** The `instance` and `route` of a SolveRequest, as JSON. */
export interface RuledInstance {
  readonly instance: object;
  readonly route: object;
  /** For an instance whose best is the highest score, not the least objective. */
  scoreOf?(order: readonly number[]): number;
}

function shuffled(size: number, random: Random): { stops: number[]; places: Int32Array } {
  const stops = identityOrder(size);
  random.shuffle(stops);
  return { stops: [...stops], places: inverseOf(stops) };
}

/** The file holds n, a matrix of times with service included, and each stop's window. Stop 0 is left at time 0. */
export function windowed(dataDir: string, name: string, seed: number, set = "tsptw"): RuledInstance {
  const text = readFileSync(join(dataDir, set, `${name}.txt`), "utf8").replace(/#.*/g, "");
  const [size = 0, ...numbers] = text.trim().split(/\s+/).map(Number);
  const { stops, places } = shuffled(size, new Random(seed));
  const windowOf = (stop: number) => {
    const [earliest, latest] = numbers.slice(size * size + 2 * stop);
    return { windows: [{ earliest, latest }] };
  };
  const matrix = stops.map((from) => stops.map((to) => numbers[from * size + to]));
  return {
    instance: { stops: stops.map(windowOf), matrix },
    route: { start: places[0], objective: set === "tsptw" ? "FINISH_TIME" : "COST" },
  };
}

export function sequenced(dataDir: string, name: string, seed: number): RuledInstance {
  const { size, costs, start, end, precedences: pairs } = loadInstance(dataDir, name).problem;
  const { stops, places } = shuffled(size, new Random(seed));
  const cost = legCostOf(costs);
  const precedences = Array.from({ length: pairs.length / 2 }, (_, i) => ({
    before: places[pairs[2 * i]!],
    after: places[pairs[2 * i + 1]!],
  }));
  const matrix = stops.map((from) => stops.map((to) => cost(from, to)));
  return { instance: { matrix }, route: { start: places[start!], end: places[end!], precedences } };
}

const roundedMatrix = (points: readonly number[][]) =>
  points.map(([x, y]) => points.map(([otherX, otherY]) => Math.round(Math.hypot(x! - otherX!, y! - otherY!))));

const rowsIn = (text: string) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));

/** The file holds n, and for each stop its number, x, y, 0 for a pickup or 1 for a drop-off, and its partner's number. */
export function paired(dataDir: string, name: string, seed: number): RuledInstance {
  const rows = rowsIn(readFileSync(join(dataDir, "pdtsp", `${name}.pdt`), "utf8")).filter(({ length }) => length >= 3);
  const { stops, places } = shuffled(rows.length, new Random(seed));
  const shipments = rows.flatMap(([, , , kind, partner], stop) =>
    kind === 0 ? { pickup: places[stop], dropoff: places[partner! - 1] } : [],
  );
  return {
    instance: { matrix: roundedMatrix(stops.map((stop) => rows[stop]!.slice(1))) },
    route: { start: places[0], shipments },
  };
}

/** An orienteering instance. A point of score costs more to leave out than any route within the limit does to drive. */
export function scored(dataDir: string, name: string, seed: number): RuledInstance {
  const text = readFileSync(join(dataDir, "oplib", `${name}.oplib`), "utf8");
  const [points, scores] = ["COORD", "SCORE"].map((section) =>
    rowsIn(new RegExp(`NODE_${section}_SECTION([^A-DF-Z]*?)\\n[A-Z]`).exec(text)![1]!),
  );
  const maxDistance = Number(/COST_LIMIT\s*:\s*(\d+)/.exec(text)![1]);
  const { stops, places } = shuffled(points!.length, new Random(seed));
  const scoreOf = (place: number) => scores![stops[place]!]![1]!;
  const matrix = roundedMatrix(stops.map((stop) => points![stop]!.slice(1)));
  return {
    instance: { stops: stops.map((_, place) => ({ skipCost: maxDistance * scoreOf(place) })), matrix },
    route: { start: places[0], maxDistance },
    scoreOf: (order) => order.reduce((sum, place) => sum + scoreOf(place), 0),
  };
}

export interface Recipe {
  readonly size: number;
  /** At each step, the known route draws this many unvisited stops and drives to the nearest. */
  readonly choices: number;
  /** A window's mean width, in legs of that route. */
  readonly width: number;
  /** If set, a third of the stops have such a window, a third one wider by a tenth of the day, and a third none. */
  readonly isMixed: boolean;
}

const SERVICE_TIME = 10;

/** Random points, each with a window round the time at which a known route reaches it. */
export function generated(
  { size, choices, width, isMixed }: Recipe,
  seed: number,
): RuledInstance & { knownCost: number } {
  const random = new Random(seed);
  const points = Array.from({ length: size }, () => ({ x: 1000 * random.fraction(), y: 1000 * random.fraction() }));
  const leg = (from: number, to: number) =>
    Math.hypot(points[from]!.x - points[to]!.x, points[from]!.y - points[to]!.y);
  const left = identityOrder(size).subarray(1);
  const arrivals = new Float64Array(size);
  let at = 0;
  for (let count = 0; count < left.length; count++) {
    const rest = left.subarray(count);
    random.shuffle(rest);
    const from = at;
    at = rest.subarray(0, choices).sort((one, other) => leg(from, one) - leg(from, other))[0]!;
    arrivals[at] = arrivals[from]! + SERVICE_TIME + leg(from, at);
  }
  const finishTime = arrivals[at]! + SERVICE_TIME + leg(at, 0);
  const windowsOf = (stop: number) => {
    if (stop === 0) return [{ latest: finishTime * (1 + width / size) }];
    const kind = isMixed ? stop % 3 : 0;
    const slack = () => random.fraction() * finishTime * (width / size + (kind === 1 ? 0.1 : 0));
    return kind === 2 ? [] : [{ earliest: arrivals[stop]! - slack(), latest: arrivals[stop]! + slack() }];
  };
  const stops = points.map((point, stop) => ({ ...point, serviceTime: SERVICE_TIME, windows: windowsOf(stop) }));
  return { instance: { stops, speed: 1 }, route: {}, knownCost: finishTime - size * SERVICE_TIME };
}
