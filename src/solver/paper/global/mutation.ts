import type { Run, Solution } from "../run.js";

interface Mutation {
  apply(stretch: Int32Array): void;
  /** The edges inside the stretch that it cuts and adds, beside the two at its ends: its first, and its last. */
  readonly cuts: readonly [first: boolean, last: boolean];
  readonly adds: readonly [first: boolean, last: boolean];
}

const reverse: Mutation = { apply: (stretch) => stretch.reverse(), cuts: [false, false], adds: [false, false] };
const rotateLeft: Mutation = {
  apply(stretch) {
    const first = stretch[0]!;
    stretch.copyWithin(0, 1)[stretch.length - 1] = first;
  },
  cuts: [true, false],
  adds: [false, true],
};
const rotateRight: Mutation = {
  apply(stretch) {
    const last = stretch.at(-1)!;
    stretch.copyWithin(1, 0)[0] = last;
  },
  cuts: [false, true],
  adds: [true, false],
};
const swapEnds: Mutation = {
  apply(stretch) {
    const first = stretch[0]!;
    stretch[0] = stretch.at(-1)!;
    stretch[stretch.length - 1] = first;
  },
  cuts: [true, true],
  adds: [true, true],
};
const MUTATIONS = [reverse, rotateLeft, rotateRight, swapEnds];

/** One of the four moves of MNS, on a random stretch. Only the edges that change are looked up. */
export function mutate(run: Run, parent: Solution): Solution {
  const { random } = run;
  const size = parent.order.length;
  const one = random.below(size);
  const other = (one + 1 + random.below(size - 1)) % size;
  const first = Math.min(one, other);
  // The whole tour has no edges at its ends to change.
  const last = Math.min(Math.max(one, other), first + size - 2);
  const { apply, cuts, adds } = MUTATIONS[random.below(MUTATIONS.length)]!;
  const order = parent.order.slice();
  const edgeAfter = (place: number) => run.distance(order.at(place)!, order[(place + 1) % size]!);
  const weigh = (inner: Mutation["cuts"]) =>
    edgeAfter(first - 1) + edgeAfter(last) + (inner[0] ? edgeAfter(first) : 0) + (inner[1] ? edgeAfter(last - 1) : 0);

  const removed = weigh(cuts);
  apply(order.subarray(first, last + 1));
  return run.built(order, parent.weight - removed + weigh(adds));
}
