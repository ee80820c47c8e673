/** 1 along the tour as it is stored, -1 against it. */
export type Direction = number;

/** A cycle of nodes that can say where each stands, and reverse a segment. */
export interface Tour {
  /** From 0 to size - 1, growing by one in direction 1 and wrapping once. */
  position(node: number): number;
  neighbour(node: number, direction: Direction): number;
  /**
   * Reverses the segment that runs in direction 1 from `first` to `last`. Returns true if it reversed
   * the rest instead, being shorter: the same cycle, stored the other way round.
   */
  reverse(first: number, last: number): boolean;
  /** A new array of the nodes in direction 1. */
  toOrder(): Int32Array;
}
