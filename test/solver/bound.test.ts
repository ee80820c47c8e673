import fc from "fast-check";
import { expect, test } from "vitest";
import { priceTour } from "../../src/problem/price.js";
import { AlphaNearness } from "../../src/solver/bound/alpha-nearness.js";
import { valueOverAllEdges } from "../../src/solver/bound/complete-graph.js";
import { ExactWeights } from "../../src/solver/bound/exact-weights.js";
import { OneTree } from "../../src/solver/bound/one-tree.js";
import { sparseEdges } from "../../src/solver/bound/sparse-edges.js";
import { emptyCandidates } from "../../src/solver/candidates/candidate-list.js";
import { Incumbent } from "../../src/solver/core/incumbent.js";
import { Proof } from "../../src/solver/exact/proof.js";
import { solveHere } from "../support/in-thread.js";
import { randomMatrix, randomStops, range, tsplibOf } from "../support/instances.js";
import { clusteredStops, REQUESTS } from "../support/paper-run.js";
import { fileWithFixedEdges, randomTour, toolsFor } from "../support/tools.js";

const cellwise = (change) => (size, seed) => ({
  instance: {
    matrix: randomMatrix(size, seed).map((row, from) => row.map((cost, to) => change(cost, from, to, size))),
  },
});
const unlessOnRing = (noRoad) => (cost, from, to, size) => (cost % 3 === 0 && to !== (from + 1) % size ? noRoad : cost);
const KINDS = {
  ...REQUESTS,
  "one-way": cellwise((cost) => cost),
  tenths: cellwise((cost) => cost / 10),
  thirds: cellwise((cost) => cost / 3),
  negative: cellwise((cost) => cost - 900),
  ties: cellwise((cost) => cost % 3),
  forbidden: cellwise(unlessOnRing(null)),
  "stand-ins": cellwise(unlessOnRing(2147483647)),
  "fixed edges": (size, seed) => ({
    instance: { file: tsplibOf(randomStops(size, seed)).replace("EOF", "FIXED_EDGES_SECTION\n1 3\n3 5\n-1") },
  }),
  "one-way fixed edges": (size, seed) => ({ instance: fileWithFixedEdges(size, seed, "ATSP", "EUC_2D", "1 3\n3 6") }),
};
const ROUTES = [{}, { open: true }, { start: 1, open: true }, { end: 3 }, { start: 4, end: 3 }];

/** Runs a proof alone, from a random tour, so that it must find the best one too. */
function prove(request) {
  const tools = toolsFor(request);
  const { graph, budget } = tools;
  const found = { cost: Infinity, bounds: [] };
  const host = {
    shouldStop: () => false,
    noteImprovement() {},
    report(order) {
      const { cost, violations } = priceTour(graph.problem, order);
      if (violations.length === 0) found.cost = Math.min(found.cost, cost);
    },
    reportBound: (bound) => void found.bounds.push(bound),
  };
  const incumbent = new Incumbent(graph, budget, host, undefined);
  incumbent.offerBuilt(randomTour(tools));
  const proof = new Proof(graph, incumbent, budget, host, { wantsBound: true, isRelaxed: false });
  budget.spend(1e12);
  return { ...found, isComplete: proof.isComplete };
}

test.each(Object.keys(KINDS))("on %s costs, no bound passes the optimum, and branching ends at it", (kind) => {
  let proven = 0;
  const holds = (size, seed, route) => {
    const request = { ...KINDS[kind](size, seed), route };
    const best = solveHere(request);
    fc.pre(best.stopReason === "OPTIMAL");
    const { cost, bounds, isComplete } = prove(request);
    expect(bounds.length).toBeGreaterThan(0);
    expect(Math.max(...bounds)).toBeLessThanOrEqual(best.cost + 1e-12 * Math.abs(best.cost));
    if (isComplete) expect(Math.abs(cost - best.cost)).toBeLessThanOrEqual(1e-9 * Math.abs(best.cost));
    proven += isComplete ? 1 : 0;
  };
  fc.assert(fc.property(fc.integer({ min: 6, max: 13 }), fc.nat(), fc.constantFrom(...ROUTES), holds), {
    seed: 7,
    numRuns: 60,
  });
  expect(proven).toBeGreaterThanOrEqual(kind === "stand-ins" ? 50 : 60);
});

/** A tree under random penalties that knows only the special node's edges and those of a random tour. */
function poorTree(request) {
  const tools = toolsFor(request);
  const { graph, budget, random } = tools;
  const exact = new ExactWeights(graph, budget);
  const none = emptyCandidates(graph.size, 1, graph.directed);
  const tree = new OneTree(graph, sparseEdges(graph, exact, none, randomTour(tools), budget), budget);
  tree.penalties.set(tree.penalties.map(() => (exact.of(0, 9) / 5) * (random.fraction() - 0.5)));
  const keyOf = (from, to) => exact.of(from, to) + tree.penaltyOf(from, to);
  return { tree, exact, budget, keyOf, specialNode: graph.size - 1 };
}

/** The weight of a minimum spanning tree, by Kruskal. The `first` edges are taken whatever they weigh. */
function spanningWeight(count, keyOf, first = []) {
  const edges = range(count).flatMap((from) => range(count).map((to) => [from, to]));
  let groups = range(count);
  let total = 0;
  for (const [from, to] of [...first, ...edges.sort((a, b) => keyOf(...a) - keyOf(...b))]) {
    const [kept, gone] = [groups[from], groups[to]];
    if (kept === gone) continue;
    groups = groups.map((group) => (group === gone ? kept : group));
    total += keyOf(from, to);
  }
  return total;
}

test.each([...Object.keys(REQUESTS), "one-way", "one-way fixed edges"])(
  "on %s costs, the bound's tree is the lightest of all edges",
  (kind) => {
    const { tree, exact, budget, keyOf, specialNode } = poorTree(KINDS[kind](120, 3));
    Array.from(valueOverAllEdges(tree, exact, budget));
    const edges = Array.from(tree.treeEdges.slice(2), (edge) => [tree.edges.from[edge], tree.edges.to[edge]]);
    const weight = edges.reduce((sum, edge) => sum + keyOf(...edge), 0);
    const fixed = range(specialNode).flatMap((from) =>
      range(specialNode).flatMap((to) => (tree.graph.fixed.has(from, to) ? [[from, to]] : [])),
    );
    expect(weight / spanningWeight(specialNode, keyOf, fixed)).toBeCloseTo(1, 10);
  },
);

test.each(["points", "one-way"])("on %s costs, alpha is what forcing an edge adds to the tree", (kind) => {
  const { tree, exact, budget, keyOf, specialNode } = poorTree(KINDS[kind](20, 3));
  Array.from(valueOverAllEdges(tree, exact, budget));
  const alpha = new AlphaNearness(tree, budget);
  const row = new Float64Array(specialNode + 1);
  for (const from of range(specialNode)) {
    alpha.fillRow(from, row);
    for (const to of range(specialNode).filter((other) => other !== from)) {
      const added = spanningWeight(specialNode, keyOf, [[from, to]]) - spanningWeight(specialNode, keyOf);
      expect(keyOf(from, to) - alpha.displacedBy(from, to)).toBeCloseTo(added, 4);
      expect(row[to]).toBe(alpha.displacedBy(from, to));
    }
  }
});

test.each(["auto", "branch-and-bound"])("%s proves 30 one-way stops, and ends there", (algorithm) => {
  const instance = { matrix: randomMatrix(30, 5) };
  const { stopReason, cost } = solveHere({ instance, algorithm, seed: 1, limits: { timeMs: 60_000 } });
  expect([stopReason, cost]).toEqual(["OPTIMAL", prove({ instance }).cost]);
});

test.each(["auto", "CLK", "LK", "greedy-edge"])(
  "%s gets a close bound on clusters, if it is asked for",
  (algorithm) => {
    const request = { instance: { stops: clusteredStops(200) }, seed: 1, limits: { evaluations: 500 } };
    const good = solveHere({ ...request, limits: { evaluations: 5000 } });
    const { lowerBound } = solveHere({ ...request, algorithm, bound: true });
    expect(good.lowerBound).toBeUndefined();
    expect(lowerBound).toBeLessThan(good.cost);
    expect(lowerBound).toBeGreaterThan(0.9 * good.cost);
  },
);
