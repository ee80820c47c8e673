import { NearestSet } from "../near/nearest-set.js";
import type { Run } from "../run.js";

/** Always goes on to the nearest node not yet visited. */
export function nearestNeighbor(run: Run, first: number): Int32Array {
  const unvisited = new NearestSet(run);
  const cycle = new Int32Array(run.graph.stopCount);
  for (let place = 0; place < cycle.length; place++) {
    cycle[place] = place === 0 ? first : unvisited.nearest(cycle[place - 1]!);
    unvisited.remove(cycle[place]!);
  }
  return cycle;
}

/** Grows a path at whichever of its two ends has the nearer node. */
export function doubleEndedNearestNeighbor(run: Run, first: number): Int32Array {
  const unvisited = new NearestSet(run);
  const cycle = new Int32Array(run.graph.stopCount).fill(first);
  unvisited.remove(first);
  // The head fills the array upwards from 0, and the tail downwards from its end.
  const head = { place: 0, step: 1, node: first, next: first, distance: 0 };
  const tail = { place: cycle.length, step: -1, node: first, next: first, distance: 0 };
  const lookAhead = (end: typeof head) => {
    if (unvisited.nodes.has(end.next)) return;
    end.next = unvisited.nearest(end.node);
    end.distance = unvisited.nearestKey;
  };
  while (unvisited.nodes.size > 0) {
    lookAhead(head);
    lookAhead(tail);
    const end = head.distance <= tail.distance ? head : tail;
    end.node = end.next;
    end.place += end.step;
    cycle[end.place] = end.node;
    unvisited.remove(end.node);
  }
  return cycle;
}
