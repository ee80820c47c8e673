import { NONE } from "../../../problem/chains.js";
import type { Run, Solution } from "../run.js";

/** Where a walk begins: at an open route's fixed end, and otherwise anywhere. */
export function firstStop({ graph, random }: Run): number {
  return graph.fixedEnds[0] ?? random.below(graph.stopCount);
}

/** Makes a round trip of the stops into a tour. An open route drops the longest leg that its fixed ends allow. */
export function finishTour(run: Run, cycle: Int32Array): Solution {
  const { gap, fixedEnds, size } = run.graph;
  if (gap === NONE) return run.built(cycle);
  const [first, last] = fixedEnds;
  const free = last === undefined ? cycle : cycle.filter((stop) => stop !== last);
  const legBefore = (place: number) => run.distance(free.at(place - 1)!, free[place % free.length]!);

  let from = first === undefined ? 0 : free.indexOf(first);
  if (first === undefined) {
    for (let place = 0, longest = -Infinity; place < free.length; place++) {
      const leg = legBefore(place);
      if (leg <= longest) continue;
      longest = leg;
      from = place;
    }
  }
  const step = first !== undefined && legBefore(from + 1) > legBefore(from) ? free.length - 1 : 1;
  const nodes = new Int32Array(size).fill(gap);
  for (let i = 0; i < free.length; i++, from = (from + step) % free.length) nodes[i] = free[from]!;
  if (last !== undefined) nodes[free.length] = last;
  return run.built(nodes);
}
