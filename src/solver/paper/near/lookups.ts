import type { BoxTree } from "../../geometry/box-tree.js";
import type { Graph } from "../../graph/graph.js";

/** A graph whose every lookup counts as a distance evaluation (DE). */
export interface CountedLookups {
  readonly graph: Graph;
  readonly boxes: BoxTree;
  /** One DE. */
  distance(from: number, to: number): number;
  /** Counts DEs that a hot loop made on the graph itself. */
  lookedUp(count: number): void;
}
