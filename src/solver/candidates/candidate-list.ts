/** The weight that ends a row. No gain is this large, so a scan for edges lighter than a gain needs no other test. */
export const END_OF_ROW = 2 ** 31 - 1;

/** For each node, the few others that a move may join it to. The weights are the graph's when the list was made. */
export interface CandidateList {
  /** A node's row begins at node x stride. */
  readonly stride: number;
  /** Pairs of a weight and a node, lightest first, then END_OF_ROW. */
  readonly entries: Int32Array;
  readonly counts: Uint8Array;
}

export interface Candidates {
  readonly outgoing: CandidateList;
  /** The same list as `outgoing` where the graph is undirected. */
  readonly incoming: CandidateList;
}

export function emptyList(size: number, width: number): CandidateList {
  const stride = 2 * width + 1;
  return { stride, entries: new Int32Array(size * stride).fill(END_OF_ROW), counts: new Uint8Array(size) };
}

export function emptyCandidates(size: number, width: number, directed: boolean): Candidates {
  const outgoing = emptyList(size, width);
  return { outgoing, incoming: directed ? emptyList(size, width) : outgoing };
}

/** Adds `other` to the row of `owner`, if it has room or holds a heavier entry to drop. */
export function offer({ stride, entries, counts }: CandidateList, owner: number, other: number, weight: number): void {
  const first = owner * stride;
  let at = first + 2 * counts[owner]!;
  if (at < first + stride - 1) counts[owner]!++;
  else if (weight < entries[at - 2]!) at -= 2;
  else return;
  for (; at > first && entries[at - 2]! > weight; at -= 2) {
    entries[at] = entries[at - 2]!;
    entries[at + 1] = entries[at - 1]!;
  }
  entries[at] = weight;
  entries[at + 1] = other;
}

/** An offer to this row needs a weight below this to get in. */
export function thresholdOf({ stride, entries }: CandidateList, owner: number): number {
  return entries[(owner + 1) * stride - 3]!;
}

export function candidateAt({ stride, entries }: CandidateList, owner: number, index: number): number {
  return entries[owner * stride + 2 * index + 1]!;
}

export function isListed(list: CandidateList, owner: number, other: number): boolean {
  for (let i = 0; i < list.counts[owner]!; i++) if (candidateAt(list, owner, i) === other) return true;
  return false;
}
