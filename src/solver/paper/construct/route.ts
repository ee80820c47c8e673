import { NONE } from "../../../problem/chains.js";
import type { Run, Solution } from "../run.js";

/** Where a walk begins: at an open route's fixed end, and otherwise anywhere. */
export function firstNode({ graph, random }: Run): number {
  return graph.fixedEnds[0] ?? random.below(graph.stopCount);
}

/**
 * Makes a heuristic's cycle into a Solution. For an open route, the dummy node replaces the longest edge that it may.
 */
export function finishTour(run: Run, cycle: Int32Array): Solution {
  const { dummy, fixedEnds, size } = run.graph;
  if (dummy === NONE) return run.built(cycle);
  const [first, last] = fixedEnds;
  const free = last === undefined ? cycle : cycle.filter((node) => node !== last);
  const edgeBefore = (place: number) => run.distance(free.at(place - 1)!, free[place % free.length]!);

  let from = first === undefined ? 0 : free.indexOf(first);
  if (first === undefined) {
    for (let place = 0, longest = -Infinity; place < free.length; place++) {
      const edge = edgeBefore(place);
      if (edge <= longest) continue;
      longest = edge;
      from = place;
    }
  }
  const step = first !== undefined && edgeBefore(from + 1) > edgeBefore(from) ? free.length - 1 : 1;
  const nodes = new Int32Array(size).fill(dummy);
  for (let i = 0; i < free.length; i++, from = (from + step) % free.length) nodes[i] = free[from]!;
  if (last !== undefined) nodes[free.length] = last;
  return run.built(nodes);
}
