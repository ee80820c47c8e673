export interface MoveSearch {
  /** Looks for an improving move that removes an edge of `node`, and applies it. Returns whether it did. */
  improveAt(node: number): boolean;
}

/** What a step of a search is charged to the budget. */
export const WORK_PER_STEP = 12;
