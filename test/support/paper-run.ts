import { Run } from "../../src/solver/paper/run.js";
import { legsOf, randomMatrix, randomStops, tsplibOf } from "./instances.js";
import { toolsFor } from "./tools.js";

/**
 * A run whose every FE lands in `tours`, with the weight that the algorithm claims for it. Its graph's nodes and
 * weights are what the tests state their own definitions in.
 */
export function paperRun(request, { seed = 1, evaluations = Infinity } = {}) {
  const { graph, budget, random } = toolsFor(request, { seed, evaluations });
  const tours = [];
  const incumbent = { offer: (tour, weight) => tours.push({ order: [...tour.toOrder()], weight }), flush() {} };
  const run = new Run({ graph, budget, incumbent, random, endWhenStalled: false });
  const distance = (from, to) => graph.weight(from, to);
  const lengthOf = (order) => order.reduce((sum, node, i) => sum + distance(node, order[(i + 1) % order.length]), 0);
  return { run, tours, distance, lengthOf, size: graph.size };
}

export const legKey = (from, to) => `${Math.min(from, to)}-${Math.max(from, to)}`;
export const legSetOf = (order) => new Set(legsOf([...order]).map(([from, to]) => legKey(from, to)));
export const newLegs = (before, after) => {
  const old = legSetOf(before);
  return [...legSetOf(after)].filter((leg) => !old.has(leg));
};

/** Tight clusters far apart, where the legs that matter are not among any stop's nearest. */
export const clusteredStops = (count, seed = 1) => {
  const centres = randomStops(3, seed + 100);
  return randomStops(count, seed).map(({ x, y }, i) => ({
    x: centres[i % 3].x + x / 50,
    y: centres[i % 3].y + y / 50,
  }));
};

const scaled = (stops) => stops.map(({ x, y }) => ({ x: 1000 * x, y: 1000 * y }));

/** Symmetric requests of every kind of cost, by the kind's name. */
export const REQUESTS = {
  points: (size, seed) => ({ instance: { stops: randomStops(size, seed) } }),
  clusters: (size, seed) => ({ instance: { stops: clusteredStops(size, seed) } }),
  globe: (size, seed) => ({
    instance: { stops: randomStops(size, seed).map(({ x, y }) => ({ lat: x / 6 - 83, lon: y / 3 - 166 })) },
  }),
  MAN_2D: (size, seed) => ({ instance: { file: tsplibOf(scaled(randomStops(size, seed)), "MAN_2D") } }),
  MAX_2D: (size, seed) => ({ instance: { file: tsplibOf(scaled(randomStops(size, seed)), "MAX_2D") } }),
  matrix: (size, seed) => ({ instance: { matrix: randomMatrix(size, seed, { symmetric: true }) } }),
};

/** Every tour that one move of MNS makes from `order`, by its neighbourhood. */
export function* movesFrom(order) {
  for (let i = 0; i < order.length; i++) {
    const turned = [...order.slice(i), ...order.slice(0, i)];
    for (let length = 2; length < order.length; length++) {
      const [part, rest] = [turned.slice(0, length), turned.slice(length)];
      yield ["reverse", [...part.toReversed(), ...rest]];
      yield ["rotate left", [...part.slice(1), part[0], ...rest]];
      yield ["rotate right", [part.at(-1), ...part.slice(0, -1), ...rest]];
      yield ["swap", [part.at(-1), ...part.slice(1, -1), part[0], ...rest]];
    }
  }
}
