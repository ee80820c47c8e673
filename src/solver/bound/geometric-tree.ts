import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { DisjointSets } from "../core/disjoint-sets.js";
import { BoxTree, LEAF_BITS } from "../geometry/box-tree.js";
import type { EdgeSink } from "./edge-list.js";
import type { ExactWeights } from "./exact-weights.js";
import { type OneTree, specialNodeOf } from "./one-tree.js";

const NODES_PER_PAUSE = 64;
/** A cell's component where it has no nodes, and where it has nodes of several components. */
const EMPTY = -1;
const MIXED = -2;

/** The minimum spanning tree of the complete graph on points, by Borůvka's method. Boxes rule out most edges unseen. */
export function* spanGeometric(tree: OneTree, exact: ExactWeights, add: EdgeSink, budget: Budget): Generator<void> {
  const forest = new Forest(tree, exact, budget);
  const { edges } = tree;
  const specialNode = specialNodeOf(tree.graph);
  const avoidsSpecialNode = (edge: number) => edges.from[edge] !== specialNode && edges.to[edge] !== specialNode;
  for (let edge = 0; edge < edges.count; edge++) {
    if (edges.forced[edge] === 1 && avoidsSpecialNode(edge)) forest.join(edges.from[edge]!, edges.to[edge]!);
  }
  while (forest.count > 1) {
    forest.beginRound();
    // The sparse tree's edges are nearly the best, so they let the search skip almost every box.
    for (const edge of tree.treeEdges)
      if (avoidsSpecialNode(edge)) forest.offer(edges.from[edge]!, edges.to[edge]!, tree.keyOf(edge));
    for (let node = 0; node < specialNode; node++) {
      forest.search(node, 1);
      if (node % NODES_PER_PAUSE === 0) yield;
    }
    forest.joinLightest(add);
  }
}

class Forest {
  count: number;
  private readonly boxes: BoxTree;
  private readonly sets: DisjointSets;
  private readonly components: Int32Array;
  private readonly cellComponents: Int32Array;
  private readonly leastPenalties: Float64Array;
  /** The lightest edge out of each component. */
  private readonly keys: Float64Array;
  private readonly ends: Int32Array;

  constructor(
    private readonly tree: OneTree,
    private readonly exact: ExactWeights,
    private readonly budget: Budget,
  ) {
    this.count = specialNodeOf(tree.graph);
    this.boxes = new BoxTree(tree.graph, budget);
    this.sets = new DisjointSets(this.count);
    this.components = new Int32Array(this.count);
    this.keys = new Float64Array(this.count);
    this.ends = new Int32Array(2 * this.count);
    this.cellComponents = new Int32Array(2 * this.boxes.firstLeaf);
    this.leastPenalties = new Float64Array(2 * this.boxes.firstLeaf).fill(Infinity);
  }

  join(one: number, other: number): boolean {
    const root = this.sets.find(one);
    if (root === this.sets.find(other)) return false;
    this.sets.link(root, this.sets.find(other));
    this.count--;
    return true;
  }

  beginRound(): void {
    const { firstLeaf } = this.boxes;
    this.keys.fill(Infinity);
    this.cellComponents.fill(EMPTY);
    for (let node = 0; node < this.components.length; node++) {
      this.components[node] = this.sets.find(node);
      this.include(firstLeaf + (node >> LEAF_BITS), this.components[node]!, this.tree.penalties[node]!);
      this.budget.spendOrThrow(4);
    }
    for (let cell = 2 * firstLeaf - 1; cell > 1; cell--) {
      this.include(cell >> 1, this.cellComponents[cell]!, this.leastPenalties[cell]!);
    }
  }

  offer(one: number, other: number, key: number): void {
    const { components } = this;
    if (components[one] === components[other]) return;
    this.offerTo(components[one]!, one, other, key);
    this.offerTo(components[other]!, one, other, key);
  }

  search(node: number, cell: number): void {
    const { boxes, components, tree } = this;
    const component = components[node]!;
    if (this.cellComponents[cell] === component || this.cellComponents[cell] === EMPTY) return;
    const leastKey = boxes.leastWeight(node, cell) + tree.penalties[node]! + this.leastPenalties[cell]!;
    if (leastKey >= this.keys[component]!) return;
    this.budget.spendOrThrow(8);
    if (cell < boxes.firstLeaf) {
      this.search(node, 2 * cell);
      this.search(node, 2 * cell + 1);
      return;
    }
    const first = (cell - boxes.firstLeaf) << LEAF_BITS;
    for (let other = first; other < Math.min(first + (1 << LEAF_BITS), components.length); other++) {
      if (components[other] === component) continue;
      this.offer(node, other, this.exact.of(node, other) + tree.penaltyOf(node, other));
    }
  }

  /**
   * The components' lightest edges can form a cycle only where they weigh the same, so any one of it may be left out.
   */
  joinLightest(add: EdgeSink): void {
    const { ends } = this;
    for (let component = 0; component < this.keys.length; component++) {
      const one = this.keys[component] === Infinity ? NONE : ends[2 * component]!;
      if (one !== NONE && this.join(one, ends[2 * component + 1]!)) add(one, ends[2 * component + 1]!);
      this.budget.spendOrThrow(2);
    }
  }

  private offerTo(component: number, one: number, other: number, key: number): void {
    if (key >= this.keys[component]!) return;
    this.keys[component] = key;
    this.ends[2 * component] = one;
    this.ends[2 * component + 1] = other;
  }

  private include(cell: number, component: number, penalty: number): void {
    const held = this.cellComponents[cell]!;
    if (component !== EMPTY) this.cellComponents[cell] = held === EMPTY || held === component ? component : MIXED;
    this.leastPenalties[cell] = Math.min(this.leastPenalties[cell]!, penalty);
  }
}
