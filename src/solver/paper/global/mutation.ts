import type { Run, Solution } from "../run.js";

interface Mutation {
  apply(segment: Int32Array): void;
  /**
   * Each mutation changes the two edges around the segment. These say whether it also cuts its first and last inner
   * edge.
   */
  readonly cuts: readonly [first: boolean, last: boolean];
  /** Likewise, whether the mutated segment's first and last inner edges are new. */
  readonly adds: readonly [first: boolean, last: boolean];
}

const reverse: Mutation = { apply: (segment) => segment.reverse(), cuts: [false, false], adds: [false, false] };
const rotateLeft: Mutation = {
  apply(segment) {
    const first = segment[0]!;
    segment.copyWithin(0, 1)[segment.length - 1] = first;
  },
  cuts: [true, false],
  adds: [false, true],
};
const rotateRight: Mutation = {
  apply(segment) {
    const last = segment.at(-1)!;
    segment.copyWithin(1, 0)[0] = last;
  },
  cuts: [false, true],
  adds: [true, false],
};
const swapEnds: Mutation = {
  apply(segment) {
    const first = segment[0]!;
    segment[0] = segment.at(-1)!;
    segment[segment.length - 1] = first;
  },
  cuts: [true, true],
  adds: [true, true],
};
const MUTATIONS = [reverse, rotateLeft, rotateRight, swapEnds];

/** One of the four moves of MNS, on a random segment. Only the edges that change are looked up. */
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
