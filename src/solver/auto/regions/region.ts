import { costsAmong } from "../../../problem/costs.js";
import type { Leg, Problem } from "../../../problem/problem.js";
import type { Budget } from "../../core/budget.js";
import { sortedIndices } from "../../core/sorting.js";
import type { Individual } from "../../eax/individual.js";
import type { Graph } from "../../graph/graph.js";

/** Some nodes of a tour as an instance of their own. A fixed edge stands for each part of the tour outside it. */
export interface Region {
  readonly problem: Problem;
  /** For each stop of `problem`, its node in the whole graph. They are in the tour's order. */
  readonly nodes: Int32Array;
}

export function regionOf(graph: Graph, tour: Individual, regionNodes: Int32Array): Region {
  const nodes = regionNodes
    .map((node) => tour.positions[node]!)
    .sort()
    .map((position) => tour.order[position]!);
  const fixedEdges: Leg[] = [];
  nodes.forEach((node, stop) => {
    const next = (stop + 1) % nodes.length;
    const leaves = tour.order[(tour.positions[node]! + 1) % graph.size] !== nodes[next];
    if (leaves || graph.fixed.has(node, nodes[next]!)) fixedEdges.push([stop, next]);
  });
  const costs = costsAmong(
    graph.problem.costs,
    nodes.map((node) => graph.stopOf[node]!),
  );
  const route = { open: false, start: undefined, end: undefined, prefix: [] };
  return { problem: { ...graph.problem, ...route, ids: [], size: nodes.length, costs, fixedEdges }, nodes };
}

/** Sorts the nodes strip by strip, at `angle` to the axes, so that consecutive nodes make up a compact region. */
export function tile({ points, stopCount }: Graph, strips: number, angle: number, budget: Budget): Int32Array {
  const keysAlong = (nodes: Int32Array | undefined, direction: number) => {
    const [cos, sin] = [Math.cos(direction), Math.sin(direction)];
    const keys = new Int32Array(nodes?.length ?? stopCount);
    for (let i = 0; i < keys.length; i++) {
      const stop = nodes?.[i] ?? i;
      keys[i] = 2 ** 26 + cos * points[3 * stop]! + sin * points[3 * stop + 1]!;
    }
    return keys;
  };
  const nodes = sortedIndices(keysAlong(undefined, angle), budget);
  for (let strip = 0; strip < strips; strip++) {
    const run = nodes.subarray(
      Math.floor((stopCount * strip) / strips),
      Math.floor((stopCount * (strip + 1)) / strips),
    );
    run.set(sortedIndices(keysAlong(run, angle + Math.PI / 2), budget).map((index) => run[index]!));
  }
  return nodes;
}
