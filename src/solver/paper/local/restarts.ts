import type { LocalSearch, Run, Solution, Start } from "../run.js";

const SHORTEST_SHUFFLE = 4;
/** The longest shuffle leaves two nodes in place. */
export const FEWEST_NODES = SHORTEST_SHUFFLE + 2;

/** Pure LK and MNS: descend, shuffle part of the best tour, descend again, and keep what is no longer. */
export function withRestarts(run: Run, start: Start, descend: LocalSearch): void {
  let best = descend(start());
  while (!run.isStalled) {
    const next = descend(shufflePart(run, best));
    if (next.weight <= best.weight) best = next;
  }
}

function shufflePart(run: Run, { order }: Solution): Solution {
  const { random } = run;
  const first = random.below(order.length);
  // Turned, so that the part may run over the array's end.
  const nodes = new Int32Array(order.length);
  nodes.set(order.subarray(first));
  nodes.set(order.subarray(0, first), order.length - first);
  random.shuffle(nodes.subarray(0, SHORTEST_SHUFFLE + random.below(order.length - FEWEST_NODES + 1)));
  return run.built(nodes);
}
