export interface MoveSearch {
  /** Looks for an improving move that removes an edge of `node`, and applies it. Returns whether it did. */
  improveAt(node: number): boolean;
}

/** What one step of a move costs, in the budget's units of work. */
export const WORK_PER_STEP = 12;
