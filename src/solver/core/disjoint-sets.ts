import { identityOrder } from "./orders.js";

/** Union-find with path halving. The caller says which root goes under which, as some need a certain one on top. */
export class DisjointSets {
  private readonly parents: Int32Array;

  /** Each item begins as a set of its own. */
  constructor(size: number) {
    this.parents = identityOrder(size);
  }

  isRoot(item: number): boolean {
    return this.parents[item] === item;
  }

  find(item: number): number {
    const { parents } = this;
    let root = item;
    for (; parents[root] !== root; root = parents[root]!) parents[root] = parents[parents[root]!]!;
    return root;
  }

  /** Merges the set of `root` into that of `parent`. Linking an item to itself makes it a root again. */
  link(root: number, parent: number): void {
    this.parents[root] = parent;
  }
}
