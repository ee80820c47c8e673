import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import type { Graph } from "../graph/graph.js";
import type { Legs } from "./edge-list.js";

/** The key of a leg that the tree must hold: below that of any other. */
export const FORCED = -1e18;
const LEGS_PER_POLL = 8192;

/** The node that a 1-tree treats apart. On an open route it is the gap, which is near everything anyway. */
export const hubOf = (graph: Graph) => graph.size - 1;

/**
 * The lightest 1-tree under penalties: a spanning tree of the other nodes, and two legs at the hub. Every tour is
 * one, so its value is a lower bound (Held and Karp).
 *
 * Penalties sit on ports. An undirected node has one, where a tour has two legs. A directed node has one to leave by
 * and one to enter by, and a tour has one leg at each; the tree itself ignores direction.
 */
export class OneTree {
  readonly penalties: Float64Array;
  /** How many more legs each port has than in a tour. */
  readonly surplus: Int32Array;
  /** The hub's two legs, then those of the tree. Undirected, the hub's dearer leg is second. */
  readonly chosen: Int32Array;
  private chosenCount = 0;
  private readonly hub: number;
  /** The legs that still join two components: those two, and the leg. */
  private live = new Int32Array(0);
  private liveKeys = new Float64Array(0);
  private liveCount = 0;
  /** For each component, the place in `live` of its lightest leg, and that leg's key. */
  private readonly lightest: Int32Array;
  private readonly lightestKeys: Float64Array;
  private readonly parents: Int32Array;
  private readonly labels: Int32Array;
  private readonly hubKeys = new Float64Array(2);

  constructor(
    readonly graph: Graph,
    readonly legs: Legs,
    private readonly budget: Budget,
  ) {
    this.penalties = graph.penalties;
    this.surplus = new Int32Array(this.penalties.length);
    this.chosen = new Int32Array(graph.size);
    this.hub = hubOf(graph);
    this.lightest = new Int32Array(graph.size);
    this.lightestKeys = new Float64Array(graph.size);
    this.parents = new Int32Array(graph.size);
    this.labels = new Int32Array(graph.size);
  }

  /** What the tree ranks a leg by. */
  keyOf(leg: number): number {
    const { legs } = this;
    return legs.forced[leg] === 1 ? FORCED : legs.weights[leg]! + this.penaltyOf(legs.from[leg]!, legs.to[leg]!);
  }

  penaltyOf(from: number, to: number): number {
    return this.penalties[from]! + this.penalties[to + this.graph.entryOffset]!;
  }

  /** By Borůvka's method. Returns the bound, less what rounding may have added, or Infinity if there is no tree. */
  build(): number {
    const { legs, budget } = this;
    if (this.liveKeys.length < legs.count) {
      this.live = new Int32Array(3 * legs.from.length);
      this.liveKeys = new Float64Array(legs.from.length);
    }
    this.chosen.fill(NONE, 0, 2);
    this.hubKeys.fill(Infinity);
    this.chosenCount = 2;
    this.beginRound(this.hub);
    for (let first = 0; first < legs.count; first += LEGS_PER_POLL) {
      const end = Math.min(legs.count, first + LEGS_PER_POLL);
      this.gather(first, end);
      budget.spendOrThrow(end - first);
    }
    if (this.chosen[0] === NONE || this.chosen[1] === NONE) return Infinity;
    for (let components = this.hub; components > 1; ) {
      if (!this.joinLightest(components)) return Infinity;
      components = this.relabel(components);
      const count = this.liveCount;
      this.beginRound(components);
      for (let first = 0; components > 1 && first < count; first += LEGS_PER_POLL) {
        const end = Math.min(count, first + LEGS_PER_POLL);
        this.contract(first, end);
        budget.spendOrThrow(end - first);
      }
    }
    return this.value();
  }

  private beginRound(components: number): void {
    this.lightestKeys.fill(Infinity, 0, components);
    this.liveCount = 0;
  }

  private gather(first: number, end: number): void {
    const { hub } = this;
    const { from, to } = this.legs;
    for (let leg = first; leg < end; leg++) {
      if (from[leg] === hub || to[leg] === hub) this.offerToHub(leg, this.keyOf(leg));
      else this.keep(from[leg]!, to[leg]!, leg, this.keyOf(leg));
    }
  }

  private offerToHub(leg: number, key: number): void {
    const { hubKeys, chosen } = this;
    let slot = this.graph.directed && this.legs.from[leg] === this.hub ? 0 : 1;
    if (key >= hubKeys[slot]!) return;
    if (!this.graph.directed && key < hubKeys[0]!) {
      hubKeys[1] = hubKeys[0]!;
      chosen[1] = chosen[0]!;
      slot = 0;
    }
    hubKeys[slot] = key;
    chosen[slot] = leg;
  }

  private contract(first: number, end: number): void {
    const { live, labels, liveKeys } = this;
    for (let at = first; at < end; at++) {
      const one = labels[live[3 * at]!]!;
      const other = labels[live[3 * at + 1]!]!;
      if (one !== other) this.keep(one, other, live[3 * at + 2]!, liveKeys[at]!);
    }
  }

  /** Of equal keys the earlier wins everywhere, so the lightest legs never form a ring. */
  private keep(one: number, other: number, leg: number, key: number): void {
    const { live, lightest, lightestKeys } = this;
    const at = this.liveCount++;
    live[3 * at] = one;
    live[3 * at + 1] = other;
    live[3 * at + 2] = leg;
    this.liveKeys[at] = key;
    if (key < lightestKeys[one]!) {
      lightestKeys[one] = key;
      lightest[one] = at;
    }
    if (key < lightestKeys[other]!) {
      lightestKeys[other] = key;
      lightest[other] = at;
    }
  }

  private joinLightest(components: number): boolean {
    const { live, lightest, parents } = this;
    for (let component = 0; component < components; component++) {
      if (this.lightestKeys[component] === Infinity) return false;
      const at = lightest[component]!;
      const other = live[3 * at]! + live[3 * at + 1]! - component;
      const isRoot = lightest[other] === at && component < other;
      parents[component] = isRoot ? component : other;
      if (!isRoot) this.chosen[this.chosenCount++] = live[3 * at + 2]!;
    }
    return true;
  }

  private relabel(components: number): number {
    const { parents, labels } = this;
    let count = 0;
    for (let component = 0; component < components; component++) {
      if (parents[component] === component) labels[component] = count++;
    }
    for (let component = 0; component < components; component++) {
      let root = component;
      for (; parents[root] !== root; root = parents[root]!) parents[root] = parents[parents[root]!]!;
      labels[component] = labels[root]!;
    }
    this.budget.spendOrThrow(2 * components);
    return count;
  }

  private value(): number {
    const { surplus, penalties, chosen, graph } = this;
    const { from, to, weights } = this.legs;
    surplus.fill(graph.directed ? -1 : -2);
    let value = 0;
    for (let i = 0; i < chosen.length; i++) {
      const leg = chosen[i]!;
      value += weights[leg]!;
      surplus[from[leg]!]!++;
      surplus[to[leg]! + graph.entryOffset]!++;
    }
    let magnitude = value;
    for (let port = 0; port < surplus.length; port++) {
      value += surplus[port]! * penalties[port]!;
      magnitude += Math.abs(penalties[port]!);
    }
    return value - 8 * Number.EPSILON * graph.size * magnitude;
  }
}
