/** Adjacency lists in one array: the list of stop s is `others` from `firsts[s]` up to `firsts[s + 1]`. */
export interface Links {
  readonly firsts: Int32Array;
  readonly others: Int32Array;
}

/** From flat (before, after) pairs, lists for each stop the stops that must come later, or earlier. */
export function linksOf(size: number, pairs: Int32Array, side: "later" | "earlier"): Links {
  const own = side === "later" ? 0 : 1;
  const firsts = new Int32Array(size + 1);
  for (let at = own; at < pairs.length; at += 2) firsts[pairs[at]! + 1]!++;
  for (let stop = 0; stop < size; stop++) firsts[stop + 1]! += firsts[stop]!;
  const next = firsts.slice();
  const others = new Int32Array(pairs.length / 2);
  for (let at = 0; at < pairs.length; at += 2) others[next[pairs[at + own]!]!++] = pairs[at + 1 - own]!;
  return { firsts, others };
}

export const linkedTo = ({ firsts, others }: Links, stop: number) => others.subarray(firsts[stop]!, firsts[stop + 1]!);

const WAITING = 1;
const PLACED = 2;

/**
 * A topological sort that follows `wanted`, but moves each stop's predecessors ahead of it. If the precedences are
 * circular, `cycle` holds stops that must each come before the next, and the last before the first.
 */
export function keepPrecedences(earlier: Links, wanted: Iterable<number>): { order: Int32Array; cycle?: number[] } {
  const { firsts, others } = earlier;
  const order = new Int32Array(firsts.length - 1);
  const states = new Uint8Array(order.length);
  const next = firsts.slice();
  const waiting: number[] = [];
  let count = 0;
  for (const first of wanted) {
    if (states[first] !== PLACED) waiting.push(first);
    while (waiting.length > 0) {
      const stop = waiting.at(-1)!;
      states[stop] = WAITING;
      if (next[stop] === firsts[stop + 1]) {
        states[stop] = PLACED;
        order[count++] = waiting.pop()!;
        continue;
      }
      const before = others[next[stop]!++]!;
      if (states[before] === WAITING) return { order, cycle: waiting.slice(waiting.indexOf(before)).reverse() };
      if (states[before] !== PLACED) waiting.push(before);
    }
  }
  return { order };
}
