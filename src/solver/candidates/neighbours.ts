import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { Shortlist } from "../core/shortlist.js";
import { ANY_QUADRANT, KdTree, NO_QUADRANT, quadrantOf } from "../geometry/kd-tree.js";
import type { Graph } from "../graph/graph.js";

/** For each of `owners`, a row of `width` neighbours, nearest first. NONE fills a row that is short. */
export interface Neighbours {
  readonly owners: Int32Array;
  readonly width: number;
  readonly rows: Int32Array;
}

const WORK_PER_TREE_QUERY = 100;

/** Each node's `count` nearest among the others, and more where a quadrant around it has fewer than `perQuadrant`. */
export function neighboursInSpace(
  graph: Graph,
  nodes: Int32Array,
  { count, perQuadrant }: { count: number; perQuadrant: number },
  budget: Budget,
): Neighbours {
  const { points } = graph;
  const tree = new KdTree(points, nodes, budget);
  const width = count + 4 * perQuadrant;
  const rows = new Int32Array(nodes.length * width).fill(NONE);
  const found = new Shortlist(Math.max(count, perQuadrant));
  const inQuadrant = new Int32Array(NO_QUADRANT + 1);
  for (let slot = 0; slot < nodes.length; slot++) {
    const node = tree.nodes[slot]!;
    let at = slot * width;
    for (let quadrant = 0; quadrant <= NO_QUADRANT; quadrant++) inQuadrant[quadrant] = 0;
    found.clear(count);
    tree.nearest(slot, ANY_QUADRANT, found);
    for (let i = 0; i < found.length; i++) {
      const other = found.itemAt(i);
      rows[at++] = other;
      const dx = points[3 * other]! - points[3 * node]!;
      inQuadrant[quadrantOf(dx, points[3 * other + 1]! - points[3 * node + 1]!)]!++;
    }
    for (let quadrant = 0; quadrant < NO_QUADRANT; quadrant++) {
      if (inQuadrant[quadrant]! >= perQuadrant) continue;
      found.clear(perQuadrant);
      tree.nearest(slot, quadrant, found);
      for (let i = inQuadrant[quadrant]!; i < found.length; i++) rows[at++] = found.itemAt(i);
    }
    budget.spendOrThrow(WORK_PER_TREE_QUERY);
  }
  return { owners: tree.nodes, width, rows };
}

/** Each owner's `count` lowest-ranked among `others`, found by looking at them all. */
export function neighboursByRank(
  owners: Int32Array,
  others: Int32Array,
  { count, rank }: { count: number; rank: (owner: number, other: number) => number },
  budget: Budget,
): Neighbours {
  const rows = new Int32Array(owners.length * count).fill(NONE);
  const found = new Shortlist(count);
  for (let row = 0; row < owners.length; row++) {
    const owner = owners[row]!;
    found.clear(count);
    // Each row starts at another node, so that ties do not all go to the same few.
    for (let i = 0, at = row % others.length; i < others.length; i++, at = at + 1 === others.length ? 0 : at + 1) {
      const other = others[at]!;
      if (other !== owner) found.offer(other, rank(owner, other));
    }
    for (let i = 0; i < found.length; i++) rows[row * count + i] = found.itemAt(i);
    budget.spendOrThrow(others.length);
  }
  return { owners, width: count, rows };
}
