import { NONE } from "../../problem/chains.js";
import type { Tools } from "../core/tools.js";
import { NEIGHBOURS } from "./nearness.js";
import type { Route } from "./route.js";

/**
 * Edge assembly (Nagata and Kobayashi 2013) for one directed route. A child takes one AB-cycle of its legs from a donor, and
 * its subtours are joined to it again. A stop that is left out counts as its own successor, so a cycle may also bring
 * stops in, or take them out.
 */
export class Crossover {
  /** What the last child weighs more than the route, with the worth of the stops that it loses. */
  loss = 0;
  private readonly donor: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly isOnRoute: Uint8Array;
  private readonly isTried: Uint8Array;
  private readonly untried: Int32Array;
  private untriedCount = 0;
  private readonly cycle: Int32Array;
  private readonly child: Int32Array;

  constructor(
    private readonly route: Route,
    private readonly successors: Int32Array,
    private readonly tools: Omit<Tools, "graph">,
  ) {
    const { size } = route.network;
    this.donor = new Int32Array(size);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
    this.untried = new Int32Array(size);
    this.cycle = new Int32Array(size);
    this.child = new Int32Array(size);
    this.isOnRoute = new Uint8Array(size);
    this.isTried = new Uint8Array(size);
  }

  setDonor(order: Int32Array): void {
    const { donor, untried } = this;
    const { origin, finish, size } = this.route.network;
    for (let node = 0; node < size; node++) donor[node] = node;
    let at = origin;
    for (const stop of order) at = donor[at] = stop;
    donor[at] = finish;
    donor[finish] = origin;
    this.linkRoute();
    this.untriedCount = 0;
    for (let node = 0; node < size; node++) if (donor[node] !== this.next[node]) untried[this.untriedCount++] = node;
    this.tools.random.shuffle(untried, this.untriedCount);
    this.isTried.fill(0);
  }

  /** The order of the next child, which is valid until the next call. Undefined once every cycle has been tried. */
  breed(): Int32Array | undefined {
    const { untried, isTried, donor, next } = this;
    this.linkRoute();
    while (this.untriedCount > 0) {
      const node = untried[--this.untriedCount]!;
      if (isTried[node] === 1 || donor[node] === next[node]) continue;
      const length = this.adoptCycle(node);
      this.markFrom(this.route.network.origin);
      for (let i = 0; i < length; i++) {
        const member = this.cycle[i]!;
        if (this.isOnRoute[member] === 0 && next[member] !== member) this.joinSubtour(member);
      }
      return this.readChild();
    }
    return undefined;
  }

  private linkRoute(): void {
    const { next, previous } = this;
    const { path, places, end, network } = this.route;
    for (let node = 0; node < network.size; node++) {
      const place = places[node]!;
      next[node] = place === NONE ? node : path[place === end ? 0 : place + 1]!;
      previous[next[node]!] = node;
    }
    this.isOnRoute.fill(0);
    this.loss = 0;
    this.tools.budget.spend(4 * network.size);
  }

  /** A stretch that the donor drives the other way round falls into two cycles, which are of use only together. */
  private adoptCycle(first: number): number {
    const { donor, next, cycle } = this;
    let length = this.trace(first, 0);
    for (let i = 0; i < length; i++) {
      const after = next[cycle[i]!]!;
      if (donor[after] === cycle[i] && this.isOnRoute[after] === 0) length = this.trace(after, length);
    }
    for (let i = 0; i < length; i++) this.link(cycle[i]!, donor[cycle[i]!]!);
    for (let i = 0; i < length; i++) this.isOnRoute[cycle[i]!] = 0;
    return length;
  }

  private trace(first: number, from: number): number {
    let length = from;
    for (let node = first; this.isOnRoute[node] === 0; node = this.previous[this.donor[node]!]!) {
      this.isTried[node] = 1;
      this.isOnRoute[node] = 1;
      this.cycle[length++] = node;
    }
    return length;
  }

  private link(node: number, successor: number): void {
    this.loss += this.weightOf(node, successor) - this.weightOf(node, this.next[node]!);
    this.next[node] = successor;
    this.previous[successor] = node;
  }

  private weightOf(node: number, successor: number): number {
    const { network, prizes } = this.route;
    return node === successor ? prizes.discount * prizes.worth[node]! : network.weight(node, successor);
  }

  private markFrom(first: number): void {
    for (let node = first; this.isOnRoute[node] === 0; node = this.next[node]!) this.isOnRoute[node] = 1;
  }

  /** By the cheapest exchange of two legs. If no neighbour is on the route yet, it goes where the route was first cut. */
  private joinSubtour(member: number): void {
    const { next, previous, successors, isOnRoute } = this;
    const { network, path, places, firstCut, lastCut } = this.route;
    const { opens, closes } = network;
    let [bestFrom, bestTo, least] = [member, next[path[firstCut]!]!, Infinity];
    let from = member;
    do {
      const after = next[from]!;
      const cut = network.weight(from, after);
      for (let at = from * NEIGHBOURS; at < (from + 1) * NEIGHBOURS && successors[at] !== NONE; at++) {
        const to = successors[at]!;
        const before = previous[to]!;
        const isFixed = places[to] !== NONE && (places[to]! <= firstCut || places[to]! > lastCut + 1);
        if (isOnRoute[to] === 0 || isFixed || opens[before]! > closes[after]!) continue;
        const added = network.weight(from, to) + network.weight(before, after) - cut - network.weight(before, to);
        if (added >= least) continue;
        bestFrom = from;
        bestTo = to;
        least = added;
      }
      from = after;
      this.tools.budget.spend(NEIGHBOURS);
    } while (from !== member);
    this.markFrom(member);
    const [before, after] = [previous[bestTo]!, next[bestFrom]!];
    this.link(bestFrom, bestTo);
    this.link(before, after);
  }

  private readChild(): Int32Array {
    const { origin, finish } = this.route.network;
    let count = 0;
    for (let node = this.next[origin]!; node !== finish; node = this.next[node]!) this.child[count++] = node;
    return this.child.subarray(0, count);
  }
}
