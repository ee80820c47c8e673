import { readPayload } from "../../src/formats/read/payload.js";
import { startReading } from "../../src/formats/reading.js";
import { DEFAULT_CEILINGS } from "../../src/request/ceilings.js";
import { checkRequest } from "../../src/request/check.js";
import { Budget } from "../../src/solver/core/budget.js";
import { Random } from "../../src/solver/core/random.js";
import { Graph } from "../../src/solver/graph/graph.js";
import { randomStops, tsplibOf } from "./instances.js";

/** What the parts of a search work with, for tests that call one directly. */
export function toolsFor(request, { seed = 1, evaluations = Infinity } = {}) {
  const reading = startReading(DEFAULT_CEILINGS);
  const payload = { kind: "body", bytes: Buffer.from(JSON.stringify(request)), query: [] };
  const budget = new Budget({ shouldStop: () => false, spentShare: () => 0 }, evaluations);
  const graph = new Graph(checkRequest(readPayload(payload, reading), reading).problem, budget);
  return { graph, budget, random: new Random(seed) };
}

export function randomTour({ graph, random }) {
  const order = Int32Array.from({ length: graph.size }, (_, node) => node);
  random.shuffle(order);
  return graph.fixed.arrange(order);
}

/** The legs of a cycle, sorted, and named so that the two ways along an undirected one are equal. */
export function edgeNames({ directed }, order) {
  const name = (from, to) => (directed || from < to ? `${from}-${to}` : `${to}-${from}`);
  return Array.from(order, (node, i) => name(node, order[(i + 1) % order.length])).sort();
}

/** Random points with fixed edges, which hold in one direction only where the `type` is ATSP. */
export function fileWithFixedEdges(size, seed, type, metric = "EUC_2D", edges = "1 3\n3 6\n2 4") {
  const file = tsplibOf(randomStops(size, seed), metric).replace("TYPE: TSP", `TYPE: ${type}`);
  return { file: file.replace("EOF", `FIXED_EDGES_SECTION\n${edges}\n-1`) };
}
